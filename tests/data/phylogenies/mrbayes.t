#NEXUS
[ID: 0123456789]
[Param: tree]
begin data;
   dimensions ntax=5 nchar=4;
   format datatype=dna symbols="ACGT" gap=- missing=?;
   matrix
a ACGT
b AC-T
c (AG)CGT
d ACG?
e ACGT
   ;
end;
[between
 blocks] begin trees;
   translate
       1 a,
       2 b,
       3 c,
       4 d,
       5 e;
   tree gen.0 = [&U] (2:2.000000e-02,(5:2.000000e-02,(4:2.000000e-02,3:2.000000e-02):2.000000e-02):2.000000e-02,1:2.000000e-02);
   TREE * 'a = b' =
      [&U] (1,2,3,4,5);
