zero_message: .asciiz "division by zero\n"
	.text
print:
	li $v0, 1
	syscall
	li $a0, 10
	li $v0, 11
	syscall
	jr $ra
quotient:
	beqz $a0, by_zero
	div $t0, $a0
	mflo $a0
	jr $ra
remainder:
	beqz $a0, by_zero
	div $t0, $a0
	mfhi $a0
	jr $ra
by_zero:
	la $a0, zero_message
	li $v0, 4
	syscall
exit:
	li $v0, 10
	syscall
	.globl main
main:
