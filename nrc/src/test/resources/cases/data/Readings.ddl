id int,price decimal(7,2),big decimal(38,10),taken timestamp,raw binary,ok boolean,place struct<name:string,codes:array<int>>,spots array<struct<x:int,y:double>>
