;; Built-in procedures are values too.
(define (fold-range combine result from to)
  (if (> from to) result (fold-range combine (combine result from) (+ from 1) to)))

(define (show-with print x) (print x) (newline))

(show-with display (fold-range + 0 1 100))
(show-with display (fold-range * 1 1 10))
(show-with display (fold-range - 0 1 10))
