libcore_la_SOURCES += %D%/engine.c %D%/engine.h %D%/excess.c %D%/factor.c %D%/factor.h \
	%D%/hessian.c %D%/hessian.h %D%/iteration.c %D%/iteration.h \
	%D%/part.c %D%/part.h %D%/prox.c %D%/prox.h %D%/restart.c %D%/restart.h %D%/run.c %D%/run.h \
	%D%/side.c %D%/side.h %D%/termination.c %D%/termination.h %D%/working_set.c %D%/working_set.h
libcore_la_SOURCES += %D%/metrics/diagonal.c %D%/metrics/factored.c %D%/metrics/game.c %D%/metrics/metrics.h \
	%D%/metrics/moves.c %D%/metrics/norm.c %D%/metrics/norm.h %D%/metrics/norm_bound.c \
	%D%/metrics/published.c %D%/metrics/scaling.c %D%/metrics/spectral.c
libcore_la_SOURCES += %D%/steps/adaptive.c %D%/steps/anchored.c %D%/steps/gradient.c \
	%D%/steps/move.c %D%/steps/move.h %D%/steps/splitting.c %D%/steps/steps.h %D%/steps/strong.c
