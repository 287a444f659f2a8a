;; Each round has a new `square`, and all rounds share `i`.
(define total (lambda () 0))

(let ([i 0])
  (while (< i 5)
    (let ([square (* i i)] [earlier total])
      (set! total (lambda () (+ (* 100 square) i (earlier)))))
    (set! i (+ i 1))))

(display (total))
(newline)
