;; Newton's method on integers.
(define (square-root n)
  (let* ([guess n] [next (quotient (+ guess 1) 2)])
    (while (< next guess)
      (set! guess next)
      (set! next (quotient (+ guess (quotient n guess)) 2)))
    guess))

(display (square-root 1000000000000000000)) (newline)
(display (square-root 99)) (newline)
