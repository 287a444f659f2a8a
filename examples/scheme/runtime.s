
# The run-time system. It needs only the C library.
#
# An integer is four times its value. #f is 1 and #t is 5, and a global that has no value yet holds 2.
# Nothing is freed.

	.set STACK_BYTES, 1 << 30
	.set STACK_MARGIN, 1 << 20

	.text
	.globl main
# Runs the program on a stack of its own, which is large enough for deep recursion.
main:
	pushq %rbp
	movq %rsp, %rbp
	movq $STACK_BYTES, %rdi
	call .Lallocate
	leaq STACK_MARGIN(%rax), %rcx
	movq %rcx, .Lstack_limit(%rip)
	leaq STACK_BYTES(%rax), %rsp
	call .Lprogram
	xorl %eax, %eax
	leave
	ret

# Gives the address of %rdi bytes.
.Lallocate:
	pushq %rbp
	call malloc@PLT
	popq %rbp
	testq %rax, %rax
	jz .Lout_of_memory
	ret

# Prints %rax, which is an integer or a boolean.
.Ldisplay:
	leaq .Lfalse_text(%rip), %rdi
	cmpq $1, %rax
	je .Lprint
	leaq .Ltrue_text(%rip), %rdi
	cmpq $5, %rax
	je .Lprint
	leaq .Linteger_format(%rip), %rdi
	sarq $2, %rax
	movq %rax, %rsi
	jmp .Lprint
.Lnewline:
	leaq .Lnewline_text(%rip), %rdi
.Lprint:
	xorl %eax, %eax
	jmp printf@PLT

# %rcx is the address of the global, which its name follows.
.Lunbound:
	leaq .Lunbound_format(%rip), %rbx
	leaq 8(%rcx), %r12
	jmp .Lfail
.Loverflow:
	leaq .Loverflow_text(%rip), %rbx
	jmp .Lfail
.Ldivision_by_zero:
	leaq .Ldivision_text(%rip), %rbx
	jmp .Lfail
.Lstack_overflow:
	movq .Lstack_limit(%rip), %rsp
	leaq .Lstack_text(%rip), %rbx
	jmp .Lfail
.Lout_of_memory:
	leaq .Lmemory_text(%rip), %rbx
.Lfail:
	andq $-16, %rsp
	xorl %edi, %edi
	call fflush@PLT
	movl $2, %edi
	movq %rbx, %rsi
	movq %r12, %rdx
	xorl %eax, %eax
	call dprintf@PLT
	movl $1, %edi
	call exit@PLT

	.lcomm .Lstack_limit, 8

	.section .rodata
.Linteger_format: .string "%ld"
.Lfalse_text: .string "#f"
.Ltrue_text: .string "#t"
.Lnewline_text: .string "\n"
.Lunbound_format: .string "error: %s is used before its definition\n"
.Loverflow_text: .string "error: an integer needs more than 62 bits\n"
.Ldivision_text: .string "error: division by zero\n"
.Lstack_text: .string "error: the recursion is too deep\n"
.Lmemory_text: .string "error: out of memory\n"

	.section .note.GNU-stack, "", @progbits
