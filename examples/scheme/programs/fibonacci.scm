(define (slow n)
  (if (< n 2) n (+ (slow (- n 1)) (slow (- n 2)))))

(define (fast n a b)
  (if (= n 0) a (fast (- n 1) b (+ a b))))

(display (slow 20)) (newline)
(display (fast 85 0 1)) (newline)
