(define (compose f g) (lambda (x) (f (g x))))
(define (repeated f n)
  (if (= n 0) (lambda (x) x) (compose f (repeated f (- n 1)))))

(display ((repeated (lambda (x) (* x 2)) 40) 3))
(newline)
