libcore_la_SOURCES += %D%/formats.c %D%/matrix.h %D%/table.c %D%/table.h %D%/market.c %D%/npy.c \
	%D%/extensive.c %D%/gambit.c %D%/gambit_scanner.c %D%/gambit_scanner.h \
	 %D%/layout.c %D%/layout.h %D%/payoffs.c
