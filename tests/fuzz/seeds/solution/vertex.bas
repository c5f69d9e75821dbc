NAME          exgap
 XL x         cap
 XL y         R2
ENDATA
