(define (steps n count)
  (cond ((= n 1) count)
        ((= (remainder n 2) 0) (steps (quotient n 2) (+ count 1)))
        (else (steps (+ (* 3 n) 1) (+ count 1)))))

(display (steps 27 0)) (newline)
(display (steps 837799 0)) (newline)
