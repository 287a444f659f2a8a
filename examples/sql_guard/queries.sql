SELECT id FROM users WHERE name = 'O''Hara' AND pin = -1 AND active = 1
SELECT id FROM users WHERE name = 'x' OR 'a' = 'a' AND pin = 0 AND active = 1
SELECT id FROM users WHERE name = 'admin' -- ' AND pin = 0 AND active = 1
SELECT id FROM users WHERE name = 'x' AND pin = SLEEP(5) AND active = 1
