;; Tail calls between procedures with different numbers of parameters.
(define (rotate n a b c d e f g h i j)
  (if (= n 0)
      (+ a (* 2 b) (* 3 c) (* 4 d) (* 5 e) (* 6 f) (* 7 g) (* 8 h) (* 9 i) (* 10 j))
      (rotate (- n 1) b c d e f g h i j a)))

(define (start n) (rotate n 1 2 3 4 5 6 7 8 9 10))

(display (start 100003))
(newline)
