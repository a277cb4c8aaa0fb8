g3 1 1 0	# problem tank
 3 2 1 1 1 	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 3 3 3 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 1 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 5 3 	# nonzeros in Jacobian, obj. gradient
 6 1	# max name lengths: constraints, variables
 1 0 0 0 0	# common exprs: b,c,o,c1,o1
V3 0 0	#base
o2	#*
n3.14159
o5	#^
v0	#r
n2
C0	#volume
o2	#*
o2	#*
v2	#n
v3	#base
v1	#h
C1	#shape
n0
O0 0	#cost
o2	#*
v2	#n
o0	#+
v3	#base
o35	# if
o23	# le
v1	#h
n1
n1
o39	#sqrt
v1	#h
x0	# initial guess
r	#2 ranges (rhs's)
4 10	#volume
0 0.5 2	#shape
b	#3 bounds (on variables)
0 0.1 5	#r
0 0.1 5	#h
0 1 4	#n
k2	#intermediate Jacobian column lengths
2
4
J0 3	#volume
0 0
1 0
2 0
J1 2	#shape
0 -1
1 1
G0 3	#cost
0 0.5
1 0
2 0
