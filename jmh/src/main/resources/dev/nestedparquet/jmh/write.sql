-- Jobs whose results are written as Parquet. EverydayTables describes the tables.

-- job flat
select c_custkey, o.o_orderkey, o.o_orderdate, l.l_partkey, l.l_quantity, l.l_extendedprice, l.l_shipdate, l.l_shipmode
from customers_decimal lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
where year(l.l_shipdate) = 1994

-- job nested
select c_name, transform(c_orders, o -> named_struct('day', o.o_orderdate,
  'late', transform(filter(o.o_lineitems, l -> l.l_receiptdate > l.l_commitdate), l -> l.l_partkey))) as orders
from customers_decimal
