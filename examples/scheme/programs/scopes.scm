(define x 1)
(define (show n) (display n) (newline))

(let ([x 2] [y x]) (show (+ (* 10 x) y)))
(let* ([x 2] [y x] [x (+ x y)]) (show (+ (* 10 x) y)))
(let ([get (lambda () x)]) (let ([x 5]) (show (get))))
(let ([+ *] [not (lambda (n) (- n))]) (show (not (+ 3 4))))
(let ([call 1] [tmp 2] [x.1 3] [box 4] [größe 5]) (show (+ call tmp x.1 box größe)))
