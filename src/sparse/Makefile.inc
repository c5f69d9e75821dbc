libcore_la_SOURCES += %D%/bands.c %D%/bands.h %D%/edit.c %D%/edit.h %D%/matrix.c %D%/matrix.h \
	%D%/product.c %D%/product.h %D%/transpose.c %D%/transpose.h
libcore_la_SOURCES += %D%/graph_order.c %D%/graph_order.h %D%/ldl.c %D%/ldl.h %D%/ordering.c \
	%D%/ordering.h %D%/supernode.h %D%/symbolic.c
