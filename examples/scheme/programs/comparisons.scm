(define (show b) (display b) (newline))
(define (noisy n) (display n) n)

(show (< 1 2 3)) (show (< 1 3 2)) (show (<= 1 1 2)) (show (= 4 4 4))
(show (> -1 -2)) (show (>= -2 -1))
(show (and)) (show (or))
(show (and (= (noisy 1) 1) (= (noisy 2) 0) (= (noisy 3) 3)))
(show (or #false (= (noisy 4) 4) (= (noisy 5) 5)))
