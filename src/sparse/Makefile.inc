libcore_la_SOURCES += %D%/edit.c %D%/edit.h
libcore_la_SOURCES += %D%/bands.c %D%/bands.h %D%/matrix.c %D%/matrix.h %D%/transpose.c \
	%D%/transpose.h
