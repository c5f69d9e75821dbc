check_PROGRAMS += %D%/check_saddle
TESTS += %D%/check_saddle %D%/examples.sh
EXTRA_DIST += %D%/examples.sh
%C%_check_saddle_SOURCES = %D%/problems.c %D%/problems.h %D%/test_games.c %D%/test_promises.c \
	%D%/test_prox.c %D%/test_saddle.c
%C%_check_saddle_LDADD = $(TEST_LIBS)
