libcore_la_SOURCES += %D%/ball.c %D%/block.h %D%/box.c %D%/entropy.c %D%/row_range.c %D%/set.h \
	%D%/sets.c %D%/shared.h %D%/simd.h %D%/simplex.c %D%/tree.h %D%/treeplex.c
