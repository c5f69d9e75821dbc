* Format:     Free MPS
NAME q
ROWS
 N cost
LAZYCONS 2
 G need
COLUMNS
 a cost -4 need 1
 b cost -1 need 1
RHS
 rhs need 3 cost 1
QSECTION cost
 a a 4
 a b 1
ENDATA
QUADOBJ
 b b 2
ENDATA
