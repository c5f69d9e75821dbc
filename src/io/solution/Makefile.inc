libcore_la_SOURCES += %D%/basis.c %D%/basis.h %D%/read.c %D%/read_csv.c \
	%D%/read_sol.c %D%/reader.h %D%/write.c
