;; Two closures share a parameter that is assigned.
(define (with-account balance use)
  (use (lambda (amount) (set! balance (+ balance amount)))
       (lambda () balance)))

(with-account 100
  (lambda (deposit! balance)
    (deposit! 50)
    (deposit! -30)
    (display (balance))
    (newline)))
