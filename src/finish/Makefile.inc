libcore_la_SOURCES += %D%/auxiliary.c %D%/polish.c %D%/rays.c %D%/search.h %D%/verify.c \
	%D%/vertex.c
