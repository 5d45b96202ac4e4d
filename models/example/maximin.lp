\ Adjusted Winner without splitting, problem maximin: most welfare of the
\ worse-off, over the plans that the procedure makes.
\ The optimum is the most welfare of the worse-off.
\ Values count steps of 1 and costs count steps of 1. Variables carry the
\ item's position in the input, from 1. Ties between optima are not broken.
\* awns *\
Maximize
OBJ: - objective
Subject To
blocker_is_kept_1: blocks_1 + moved_1 + sold_1 <= 1
blocker_is_kept_2: blocks_2 + moved_2 + sold_2 <= 1
blocker_is_kept_3: blocks_3 + moved_3 + sold_3 <= 1
blocker_is_kept_4: blocks_4 + moved_4 + sold_4 <= 1
blocker_is_kept_5: blocks_5 + moved_5 + sold_5 <= 1
blocker_is_kept_6: blocks_6 + moved_6 + sold_6 <= 1
budget: cost <= 1
define_cost: cost - sold_1 - sold_2 - sold_3 - sold_4 - sold_5 - sold_6 = 0
define_held1: held1 + 56 moved_1 + 11 moved_2 + 11 moved_3 + 11 moved_4
 + 11 moved_5 + 56 sold_1 + 11 sold_2 + 11 sold_3 + 11 sold_4 + 11 sold_5
 = 100
define_held2: held2 - 50 moved_1 - 10 moved_2 - 10 moved_3 - 10 moved_4
 - 10 moved_5 + 10 moved_6 + 10 sold_6 = 10
define_revenue: revenue - 50 sold_1 - 5 sold_2 - 5 sold_3 - 5 sold_4
 - 5 sold_5 - 5 sold_6 = 0
in_order_1: passed_1 - settles_1 = 0
in_order_2: - blocks_3 + passed_2 - passed_3 - settles_2 = 0
in_order_3: - blocks_4 + passed_3 - passed_4 - settles_3 = 0
in_order_4: - blocks_5 + passed_4 - passed_5 - settles_4 = 0
in_order_5: - blocks_1 - passed_1 + passed_5 - settles_5 = 0
in_order_6: passed_6 - settles_6 = 0
lead_high: - 56 blocks_1 - 20 blocks_2 - 20 blocks_3 - 20 blocks_4
 - 20 blocks_5 + blocks_6 + held1 - held2 - 75 level_at_once - 56 settles_1
 - 75 settles_2 - 75 settles_3 - 75 settles_4 - 67 settles_5 <= 0
lead_less_revenue_high: - 56 blocks_1 - 20 blocks_2 - 20 blocks_3
 - 20 blocks_4 - 20 blocks_5 + blocks_6 + held1 - held2 - revenue <= 0
lead_less_revenue_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5
 + 18 blocks_6 + held1 - held2 + 85 level_at_once - revenue + 75 settles_1
 + 20 settles_2 + 20 settles_3 + 20 settles_4 + 20 settles_5 + 85 settles_6
 >= 0
lead_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5 + 9 blocks_6
 + held1 - held2 + 10 level_at_once + 10 settles_6 >= 0
lead_plus_revenue_high: - 112 blocks_1 - 40 blocks_2 - 40 blocks_3
 - 40 blocks_4 - 40 blocks_5 + blocks_6 + held1 - held2 - 150 level_at_once
 + revenue - 131 settles_1 - 150 settles_2 - 150 settles_3 - 150 settles_4
 - 142 settles_5 - 9 settles_6 <= 0
lead_plus_revenue_low: - blocks_1 - blocks_2 - blocks_3 - blocks_4 - blocks_5
 + 9 blocks_6 + held1 - held2 + revenue >= 0
least_welfare_1: - held2 - revenue <= -1
least_welfare_2: - held1 - revenue <= -1
least_welfare_3: - held1 - held2 - revenue <= -1
moves_if_passed_1: moved_1 - passed_1 <= 0
moves_if_passed_2: moved_2 - passed_2 <= 0
moves_if_passed_3: moved_3 - passed_3 <= 0
moves_if_passed_4: moved_4 - passed_4 <= 0
moves_if_passed_5: moved_5 - passed_5 <= 0
moves_if_passed_6: moved_6 - passed_6 <= 0
never_skipped_1: moved_1 - passed_1 + sold_1 >= 0
never_skipped_2: moved_2 - passed_2 + sold_2 >= 0
never_skipped_3: moved_3 - passed_3 + sold_3 >= 0
never_skipped_4: moved_4 - passed_4 + sold_4 >= 0
never_skipped_5: moved_5 - passed_5 + sold_5 >= 0
never_skipped_6: moved_6 - passed_6 + sold_6 >= 0
objective_1: - held2 - objective - revenue <= 0
objective_2: - held1 - objective - revenue <= 0
objective_3: - 0.5 held1 - 0.5 held2 - objective - 0.5 revenue <= 0
one_ending: blocks_2 + blocks_6 + level_at_once + passed_2 + passed_6 = 1
one_fate_1: moved_1 + sold_1 <= 1
one_fate_2: moved_2 + sold_2 <= 1
one_fate_3: moved_3 + sold_3 <= 1
one_fate_4: moved_4 + sold_4 <= 1
one_fate_5: moved_5 + sold_5 <= 1
one_fate_6: moved_6 + sold_6 <= 1
settler_is_moved_1: - moved_1 + settles_1 <= 0
settler_is_moved_2: - moved_2 + settles_2 <= 0
settler_is_moved_3: - moved_3 + settles_3 <= 0
settler_is_moved_4: - moved_4 + settles_4 <= 0
settler_is_moved_5: - moved_5 + settles_5 <= 0
settler_is_moved_6: - moved_6 + settles_6 <= 0
Bounds
 cost <= 1
 held1 <= 100
 held2 <= 100
 objective free
 revenue <= 75
Binaries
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
passed_1
passed_2
passed_3
passed_4
passed_5
passed_6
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
