;; Each counter has a variable of its own.
(define (make-counter step)
  (let ([count 0])
    (lambda ()
      (set! count (+ count step))
      count)))

(define ones (make-counter 1))
(define tens (make-counter 10))
(ones) (ones) (tens)
(display (ones)) (newline)
(display (tens)) (newline)
