libcore_la_SOURCES += %D%/dense.c %D%/elimination.c %D%/elimination.h %D%/factor.c %D%/lines.c \
	%D%/lines.h %D%/lu.c %D%/lu_memory.c %D%/lu.h %D%/markowitz.c
libcore_la_SOURCES += %D%/basis.c %D%/crossover.c %D%/dual.c %D%/face.c %D%/model.c %D%/optimize.c \
	%D%/pivot.h %D%/primal.c %D%/pushes.c %D%/ratio.c %D%/residuals.c %D%/simplex.h
