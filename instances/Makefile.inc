EXTRA_DIST += %D%/README.md %D%/download %D%/diet.mps %D%/workshop.lp %D%/overbooked.lp \
	%D%/penalty.csv %D%/morra.mtx %D%/kuhn.efg
