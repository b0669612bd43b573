-- Everyday queries over nested TPC-H. EverydayTables describes the tables.

-- job q1_decimals
select l.l_returnflag, l.l_linestatus, sum(l.l_quantity), sum(l.l_extendedprice*(1-l.l_discount)),
  sum(l.l_extendedprice*(1-l.l_discount)*(1+l.l_tax)), avg(l.l_quantity), avg(l.l_discount), count(*)
from customers_decimal lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
where l.l_shipdate <= date '1998-09-02' group by 1, 2

-- job q6_decimals
select sum(l.l_extendedprice*l.l_discount)
from customers_decimal lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
where year(l.l_shipdate) = 1994 and l.l_discount between 0.05 and 0.07 and l.l_quantity < 24

-- job q1_ansi_off
-- conf spark.sql.ansi.enabled=false
select l.l_returnflag, l.l_linestatus, sum(l.l_quantity), sum(l.l_extendedprice*(1-l.l_discount)),
  sum(l.l_extendedprice*(1-l.l_discount)*(1+l.l_tax)), avg(l.l_quantity), avg(l.l_discount), count(*)
from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
where l.l_shipdate <= date '1998-09-02' group by 1, 2

-- job by_month
select date_trunc('month', l.l_shipdate), lower(l.l_shipmode), sum(l.l_quantity)
from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l group by 1, 2

-- job distinct_suppliers
select l.l_shipmode, count(distinct l.l_suppkey), avg(l.l_partkey)
from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l group by 1

-- job explode_then_join
select p_brand, sum(l.l_quantity * p_retailprice)
from (select l from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l)
join part on l.l_partkey = p_partkey group by 1

-- job join_then_explode
select n_name, sum(l.l_extendedprice)
from (select n_name, c_orders from customers join nation on c_nationkey = n_nationkey where n_regionkey = 2)
lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l group by 1

-- job nest_again
select c_custkey, sort_array(collect_list(l.l_partkey))
from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
where l.l_shipmode = 'AIR' group by 1

-- job set_of_modes
select o.o_orderpriority, sort_array(collect_set(l.l_shipmode))
from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l group by 1

-- job total_of_each_order
select o.o_orderkey, aggregate(o.o_lineitems, 0d, (sum, l) -> sum + l.l_extendedprice * (1 - l.l_discount))
from customers lateral view explode(c_orders) as o

-- job first_order
select c_name, try_element_at(c_orders, 1).o_totalprice, get(get(c_orders, 0).o_lineitems, 0).l_shipmode from customers

-- job find_one_element
select o.o_orderkey, get(filter(o.o_lineitems, l -> l.l_linenumber = 2), 0).l_quantity
from customers lateral view explode(c_orders) as o

-- job largest_in_a_list
select max(array_max(o.o_lineitems.l_quantity)), o.o_orderstatus from customers lateral view explode(c_orders) as o group by 2

-- job reshape_in_place
select c_name, transform(c_orders, o -> named_struct('day', o.o_orderdate,
  'late', transform(filter(o.o_lineitems, l -> l.l_receiptdate > l.l_commitdate), l -> l.l_partkey))) from customers

-- job keep_the_inner_list
select c_custkey, o.o_orderkey, o.o_lineitems from customers lateral view explode(c_orders) as o
where o.o_orderpriority = '1-URGENT' and c_mktsegment = 'BUILDING'

-- job whole_records_by_their_content
select * from customers where exists(c_orders, o -> exists(o.o_lineitems, l -> l.l_partkey = 4711))

-- job largest_order_of_each_customer
select c_custkey, k from (select c_custkey, o.o_orderkey k,
  row_number() over (partition by c_custkey order by o.o_totalprice desc, o.o_orderkey) n
  from customers lateral view explode(c_orders) as o) where n = 1

-- job flatten_everything
select c_custkey, o.o_orderdate, l.* from customers lateral view explode(c_orders) as o lateral view explode(o.o_lineitems) as l
