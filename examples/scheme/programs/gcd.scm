(define (gcd a b)
  (if (= b 0) a (gcd b (remainder a b))))

(define (lcm a b)
  (* b (quotient a (gcd a b))))

(display (gcd 1071 462)) (newline)
(display (lcm 21 6)) (newline)
