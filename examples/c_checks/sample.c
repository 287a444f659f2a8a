/* Input for the checks. A comment that starts with `!` names the findings on its line. */

int signal_level(struct radio *radio)
{
	int level;

	if (radio->state >= LINKED) // ! identical-branches
		level = radio->stats.own_level;
	else /* that of the peer */
		level = radio -> stats.own_level;

	if (a) { f(1); } else if (b) { f(2); } else { f( 2 ); } // ! identical-branches
	if (a) puts("a b"); else puts("a  b");
	if (a) x = - -y; else x = --y;
	return level;
}

void dump(unsigned count, int *out)
{
	int k;

	for (k = 0; k < count; k--) // ! loop-direction
		*out++ = read_register(k);
	for (int i = 9; i >= 0; ++i) f(i); // ! loop-direction
	for (; p->n <= 4; p->n -= 2) f(0); // ! loop-direction
	for (k = 0; k < count; k++) f(k);
	for (k = 0; k < count; count--) f(k);
	for (k = 9; k > 0; k += -1) f(k);
}

void set_up(struct box *box, struct node *p)
{
	box->width = 1;
	box->width  =  1; // ! repeated-statement
	flags |= READY;
	flags |= READY; // ! repeated-statement
	flush(); flush();
	n++; n++;
	n <<= 1; n <<= 1;
	x = 2 * next(); x = 2 * next();
	p = p->next; p = p->next;
	*out++ = 0; *out++ = 0;
	a = 1; b = 2; a = 1;
}
