\ Adjusted Winner without splitting, problem rho-c: least cost with rho at
\ most 1.1, over the plans that the procedure makes.
\ The optimum is the least cost.
\ Ties between optima are not broken.
\ Constraints may be added.
\ They filter the plans that the procedure makes, and do not steer it.
\ Each of these variables, times its unit, is that figure:
\   welfare1, unit 1/2: the welfare of "Alex"
\   welfare2, unit 1/2: the welfare of "Belle"
\   revenue, unit 1: the revenue
\   cost, unit 1: the cost of the sales
\ sold_i is 1 if item i is sold, first_i if agent 1 gets it, and second_i if
\ agent 2 does:
\   1: "watch"
\   2: "art 1"
\   3: "art 2"
\   4: "art 3"
\   5: "art 4"
\   6: "bag"
\* awns *\
Minimize
OBJ: cost
Subject To
blocks_unsold_1: blocks_1 + sold_1 <= 1
blocks_unsold_2: blocks_2 + sold_2 <= 1
blocks_unsold_3: blocks_3 + sold_3 <= 1
blocks_unsold_4: blocks_4 + sold_4 <= 1
blocks_unsold_5: blocks_5 + sold_5 <= 1
blocks_unsold_6: blocks_6 + sold_6 <= 1
budget: cost <= 1
define_cost: cost - sold_1 - sold_2 - sold_3 - sold_4 - sold_5 - sold_6 = 0
define_first_1: first_1 + moved_1 + sold_1 = 1
define_first_2: first_2 + moved_2 + sold_2 = 1
define_first_3: first_3 + moved_3 + sold_3 = 1
define_first_4: first_4 + moved_4 + sold_4 = 1
define_first_5: first_5 + moved_5 + sold_5 = 1
define_first_6: first_6 - moved_6 = 0
define_held1: held1 + 56 moved_1 + 11 moved_2 + 11 moved_3 + 11 moved_4
 + 11 moved_5 + 56 sold_1 + 11 sold_2 + 11 sold_3 + 11 sold_4 + 11 sold_5
 = 100
define_held2: held2 - 50 moved_1 - 10 moved_2 - 10 moved_3 - 10 moved_4
 - 10 moved_5 + 10 moved_6 + 10 sold_6 = 10
define_revenue: revenue - 50 sold_1 - 5 sold_2 - 5 sold_3 - 5 sold_4
 - 5 sold_5 - 5 sold_6 = 0
define_second_1: - moved_1 + second_1 = 0
define_second_2: - moved_2 + second_2 = 0
define_second_3: - moved_3 + second_3 = 0
define_second_4: - moved_4 + second_4 = 0
define_second_5: - moved_5 + second_5 = 0
define_second_6: moved_6 + second_6 + sold_6 = 1
define_welfare1: - held1 - held2 - revenue - surplus1 + surplus2 + welfare1
 = 0
define_welfare2: - held1 - held2 - revenue + surplus1 - surplus2 + welfare2
 = 0
ending_at_0: before_1 + settles_1 = 1
ending_at_1: - before_1 + before_5 + blocks_1 + settles_5 = 0
ending_at_2: before_4 - before_5 + blocks_5 + settles_4 = 0
ending_at_3: before_3 - before_4 + blocks_4 + settles_3 = 0
ending_at_4: before_2 - before_3 + blocks_3 + settles_2 = 0
ending_at_5: - before_2 + before_6 + blocks_2 + blocks_6 + level_at_once = 0
ending_at_6: - before_6 + settles_6 = 0
first_in_order_1: before_1 + moved_1 + sold_1 >= 1
first_in_order_2: before_2 + moved_2 + sold_2 >= 1
first_in_order_3: before_3 + moved_3 + sold_3 >= 1
first_in_order_4: before_4 + moved_4 + sold_4 >= 1
first_in_order_5: before_5 + moved_5 + sold_5 >= 1
first_in_order_6: before_6 - moved_6 >= 0
lead_high: - 56 blocks_1 - 20 blocks_2 - 20 blocks_3 - 20 blocks_4
 - 20 blocks_5 + blocks_6 + held1 - held2 - 75 level_at_once - 75 settles_2
 - 75 settles_3 - 67 settles_4 - 56 settles_5 <= 0
lead_less_revenue_high: - 56 blocks_1 - 20 blocks_2 - 20 blocks_3
 - 20 blocks_4 - 20 blocks_5 + blocks_6 + held1 - held2 - revenue <= 0
lead_less_revenue_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5
 + 18 blocks_6 + held1 - held2 + 85 level_at_once - revenue + 75 settles_1
 + 20 settles_2 + 20 settles_3 + 20 settles_4 + 20 settles_5 + 75 settles_6
 >= 0
lead_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5 + 9 blocks_6
 + held1 - held2 + 10 level_at_once >= 0
lead_plus_revenue_high: - 112 blocks_1 - 40 blocks_2 - 40 blocks_3
 - 40 blocks_4 - 40 blocks_5 + blocks_6 + held1 - held2 - 150 level_at_once
 + revenue - 75 settles_1 - 150 settles_2 - 150 settles_3 - 142 settles_4
 - 131 settles_5 - 9 settles_6 <= 0
lead_plus_revenue_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5
 + 9 blocks_6 + held1 - held2 + revenue >= 0
least_welfare_1: - held2 - revenue <= -1
least_welfare_2: - held1 - revenue <= -1
least_welfare_3: - held1 - held2 - revenue <= -1
max_rho_1: 10 held1 - 11 held2 - 11 revenue <= 0
max_rho_2: - 11 held1 + 10 held2 - 11 revenue <= 0
one_fate_1: moved_1 + sold_1 <= 1
one_fate_2: moved_2 + sold_2 <= 1
one_fate_3: moved_3 + sold_3 <= 1
one_fate_4: moved_4 + sold_4 <= 1
one_fate_5: moved_5 + sold_5 <= 1
one_fate_6: moved_6 + sold_6 <= 1
second_in_order_1: - before_1 - moved_1 >= -1
second_in_order_2: - before_2 - moved_2 >= -1
second_in_order_3: - before_3 - moved_3 >= -1
second_in_order_4: - before_4 - moved_4 >= -1
second_in_order_5: - before_5 - moved_5 >= -1
second_in_order_6: - before_6 + moved_6 + sold_6 >= 0
settles_unsold_1: settles_1 + sold_1 <= 1
settles_unsold_2: settles_2 + sold_2 <= 1
settles_unsold_3: settles_3 + sold_3 <= 1
settles_unsold_4: settles_4 + sold_4 <= 1
settles_unsold_5: settles_5 + sold_5 <= 1
settles_unsold_6: settles_6 + sold_6 <= 1
surplus1_covers: - held1 + held2 + revenue + surplus1 >= 0
surplus1_exact: 175 blocks_1 + 175 blocks_2 + 175 blocks_3 + 175 blocks_4
 + 175 blocks_5 - held1 + held2 + revenue + surplus1 <= 175
surplus1_only_if_ahead: - 100 blocks_1 - 100 blocks_2 - 100 blocks_3
 - 100 blocks_4 - 100 blocks_5 + surplus1 <= 0
surplus2_covers: held1 - held2 + revenue + surplus2 >= 0
surplus2_exact: 175 blocks_6 + held1 - held2 + revenue + surplus2 <= 175
surplus2_only_if_ahead: - 100 blocks_6 + surplus2 <= 0
Bounds
 cost <= 1
 first_1 <= 1
 first_2 <= 1
 first_3 <= 1
 first_4 <= 1
 first_5 <= 1
 first_6 <= 1
 held1 <= 100
 held2 <= 100
 revenue <= 75
 second_1 <= 1
 second_2 <= 1
 second_3 <= 1
 second_4 <= 1
 second_5 <= 1
 second_6 <= 1
 surplus1 <= 100
 surplus2 <= 100
Binaries
before_1
before_2
before_3
before_4
before_5
before_6
blocks_1
blocks_2
blocks_3
blocks_4
blocks_5
blocks_6
level_at_once
moved_1
moved_2
moved_3
moved_4
moved_5
moved_6
settles_1
settles_2
settles_3
settles_4
settles_5
settles_6
sold_1
sold_2
sold_3
sold_4
sold_5
sold_6
End
