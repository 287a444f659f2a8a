;; Two definitions that call each other, in tail position of `or` and `and`.
(define (even? n) (or (= n 0) (odd? (- n 1))))
(define (odd? n) (and (> n 0) (even? (- n 1))))

(display (even? 1000001)) (newline)
(display (odd? 1000001)) (newline)
