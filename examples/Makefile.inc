# `make check` builds the examples, on the public library alone.
check_PROGRAMS += %D%/bundle %D%/denoise %D%/fit %D%/game
%C%_bundle_SOURCES = %D%/bundle.c %D%/example.h
%C%_bundle_LDADD = libexgap.la
%C%_denoise_SOURCES = %D%/denoise.c %D%/example.h
%C%_denoise_LDADD = libexgap.la -lm
%C%_fit_SOURCES = %D%/fit.c %D%/example.h
%C%_fit_LDADD = libexgap.la
%C%_game_SOURCES = %D%/game.c
%C%_game_LDADD = libexgap.la
EXTRA_DIST += %D%/benders.py %D%/cutting_stock.py
