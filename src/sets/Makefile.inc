libcore_la_SOURCES += %D%/simd.h %D%/entropy.c %D%/euclidean.c %D%/euclidean.h \
	%D%/projection.c %D%/prox.c %D%/prox.h %D%/rule.h %D%/side.c %D%/side.h
