(define moves 0)

(define (move! disks from to spare)
  (cond ((> disks 0)
         (move! (- disks 1) from spare to)
         (set! moves (+ moves 1))
         (display from) (display to) (newline)
         (move! (- disks 1) spare to from))))

(move! 3 1 3 2)
(display moves) (newline)
