SELECT id FROM users WHERE name = 'ada' AND pin = 1234 AND active = 1
SELECT id FROM users WHERE name = 'bo' AND pin = 7 AND active = 1
