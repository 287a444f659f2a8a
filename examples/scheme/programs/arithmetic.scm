(define (show n) (display n) (newline))

(show (quotient -7 2)) (show (remainder -7 2))
(show (quotient 7 -2)) (show (remainder 7 -2))
(show (+)) (show (*)) (show (- 5)) (show (* +5)) (show (- 10 1 2 3))
(show 2305843009213693951) (show -2305843009213693952)
(show (* 1073741824 -2147483648))
