libcore_la_SOURCES += %D%/analysis.h %D%/assembly_tree.c %D%/assembly_tree.h %D%/coarsening.c \
	%D%/dissection.c %D%/factor.h %D%/factor_tasks.c %D%/front.h %D%/graph.h %D%/kkt.c %D%/kkt.h %D%/reduction.c %D%/reduction.h %D%/kkt_matrix.c %D%/kkt_matrix.h %D%/layering.c %D%/ldl.c \
	%D%/ldl.h %D%/minimum_degree.c %D%/order_search.c %D%/order_search.h %D%/ordering.c \
	%D%/ordering.h %D%/panel.h %D%/refinement.c %D%/refinement.h %D%/separator.c \
	%D%/solve_tasks.c %D%/symbolic.c
