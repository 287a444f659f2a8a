/* Input for the queries. A comment that starts with `!` names the findings on its line. */

int step(int state)
{
	switch (state) {
	case 0:
	case 1:
		f(1);
	case 2: // ! fallthrough
		if (a) return 1; else { goto out; }
	case 3: {
		f(3);
		break; /* done */
	}
	case 4:
		if (a) break;
	case 5: // ! fallthrough
		if (a) { f(5); } else return 2;
	default: // ! fallthrough
		return a ? 1 : 0;
	}
out:
	return 0;
}

static char *load(int n)
{
	if (n) { open(n); } else f(n);
	{ assert(n > 0); } // ! asserts asserts
	n = 1;
	assert(n);
	while (p = next(p)) n++; // ! conditions
	if (!(n = 2) && n) n--; // ! conditions
	for (n = 0; n = next(n); n = 1) {} // ! conditions
	if ((n = 3) > 0 || n) return 0;
	return (n = 4) ? p : (n = 5, p); // ! conditions
}
