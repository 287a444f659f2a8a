#| A block comment,
   #| with another inside |# and a bracket ) |#
(define (square #;unused x) ; to the end of the line
  (* x #| here too |# x))

#;(display (square 1))
( display ( square 12 ) )
(newline)
;; The file ends in a comment.
