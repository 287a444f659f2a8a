;; Names with digits, signs and marks, and names that the compiler's own languages use.
(define (1+ n) (+ n 1))
(define (call test) (let* ([x₁ (1+ test)] [x' (* x₁ 2)] [x.1 (- x')]) (set! x' (1+ x')) (* x' x.1)))
(define -- 3)
(define (box a@b) (call a@b))
(display (box --))
(newline)
