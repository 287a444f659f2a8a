(define (fibonacci n k)
  (if (< n 2)
      (k n)
      (fibonacci (- n 1) (lambda (a) (fibonacci (- n 2) (lambda (b) (k (+ a b))))))))

(fibonacci 18 (lambda (result) (display result) (newline)))
