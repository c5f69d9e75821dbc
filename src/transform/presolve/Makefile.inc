libcore_la_SOURCES += %D%/activity.h %D%/columns.c %D%/convert.c %D%/edit.c %D%/hash.h \
	%D%/infeasible.c %D%/parallel.c %D%/precheck.c %D%/presolve.c %D%/presolve.h \
	%D%/presolver.h %D%/propagate.c %D%/rows.c %D%/rules.h %D%/scan.c %D%/singletons.c %D%/stack.c %D%/stack.h \
	%D%/substitute.c
