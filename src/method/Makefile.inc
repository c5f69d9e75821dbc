libcore_la_SOURCES += %D%/best_duals.c %D%/best_duals.h %D%/engine.c %D%/engine.h %D%/excess.c %D%/factored.c %D%/factored.h \
	%D%/hessian.c %D%/hessian.h %D%/iteration.c %D%/iteration.h %D%/members.c %D%/model.c \
	%D%/model.h %D%/part.c %D%/part.h %D%/play.c %D%/play.h \
	%D%/prox.c %D%/prox.h %D%/ray_rating.c %D%/ray_rating.h \
	%D%/restart.h %D%/side.c %D%/side.h %D%/splitting.c %D%/splitting.h %D%/termination.c \
	%D%/termination.h %D%/working_set.c %D%/working_set.h
libcore_la_SOURCES += %D%/metrics/diagonal.c %D%/metrics/game.c %D%/metrics/metrics.h \
	%D%/metrics/moves.c %D%/metrics/norm.c %D%/metrics/norm.h %D%/metrics/norm_bound.c \
	%D%/metrics/published.c %D%/metrics/scaling.c %D%/metrics/spectral.c
libcore_la_SOURCES += %D%/steps/adaptive.c %D%/steps/anchored.c %D%/steps/gradient.c \
	%D%/steps/move.c %D%/steps/move.h %D%/steps/steps.h %D%/steps/strong.c
