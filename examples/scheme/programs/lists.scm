;; A list is a procedure that takes what to do with its first member and the rest, and what to give if it is empty.
(define empty (lambda (on-pair otherwise) otherwise))
(define (pair first rest) (lambda (on-pair otherwise) (on-pair first rest)))

(define (range from to) (if (> from to) empty (pair from (range (+ from 1) to))))
(define (sum-of f members) (members (lambda (first rest) (+ (f first) (sum-of f rest))) 0))

(display (sum-of (lambda (x) (* x x)) (range 1 1000)))
(newline)
