;; Recursion without a definition.
(define (fix f)
  ((lambda (x) (f (lambda (v) ((x x) v))))
   (lambda (x) (f (lambda (v) ((x x) v))))))

(display ((fix (lambda (sum) (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1))))))) 100))
(newline)
