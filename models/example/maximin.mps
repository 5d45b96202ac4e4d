* Adjusted Winner without splitting, problem maximin: most welfare of the
* worse-off, over the plans that the procedure makes.
* The optimum is the most welfare of the worse-off.
* Multiply the objective by -1 to get that figure.
* Ties between optima are not broken.
* Constraints may be added.
* They filter the plans that the procedure makes, and do not steer it.
* Each of these variables, times its unit, is that figure:
*   welfare1, unit 1/2: the welfare of "Alex"
*   welfare2, unit 1/2: the welfare of "Belle"
*   revenue, unit 1: the revenue
*   cost, unit 1: the cost of the sales
* sold_i is 1 if item i is sold, first_i if agent 1 gets it, and second_i if
* agent 2 does:
*   1: "watch"
*   2: "art 1"
*   3: "art 2"
*   4: "art 3"
*   5: "art 4"
*   6: "bag"
*SENSE:Minimize
NAME          awns
ROWS
 N  OBJ
 E  define_held1
 E  define_held2
 E  define_revenue
 E  define_cost
 L  one_fate_1
 L  one_fate_5
 L  one_fate_4
 L  one_fate_3
 L  one_fate_2
 L  one_fate_6
 G  first_in_order_1
 G  second_in_order_1
 G  first_in_order_5
 G  second_in_order_5
 G  first_in_order_4
 G  second_in_order_4
 G  first_in_order_3
 G  second_in_order_3
 G  first_in_order_2
 G  second_in_order_2
 G  first_in_order_6
 G  second_in_order_6
 L  settles_unsold_1
 E  ending_at_0
 L  blocks_unsold_1
 L  settles_unsold_5
 E  ending_at_1
 L  blocks_unsold_5
 L  settles_unsold_4
 E  ending_at_2
 L  blocks_unsold_4
 L  settles_unsold_3
 E  ending_at_3
 L  blocks_unsold_3
 L  settles_unsold_2
 E  ending_at_4
 L  blocks_unsold_2
 L  blocks_unsold_6
 E  ending_at_5
 L  settles_unsold_6
 E  ending_at_6
 G  lead_low
 L  lead_high
 G  lead_less_revenue_low
 L  lead_less_revenue_high
 G  lead_plus_revenue_low
 L  lead_plus_revenue_high
 E  define_first_1
 E  define_first_5
 E  define_first_4
 E  define_first_3
 E  define_first_2
 E  define_first_6
 E  define_second_1
 E  define_second_5
 E  define_second_4
 E  define_second_3
 E  define_second_2
 E  define_second_6
 G  surplus1_covers
 L  surplus1_only_if_ahead
 L  surplus1_exact
 G  surplus2_covers
 L  surplus2_only_if_ahead
 L  surplus2_exact
 E  define_welfare1
 E  define_welfare2
 L  budget
 L  least_welfare_1
 L  least_welfare_2
 L  least_welfare_3
 L  objective_1
 L  objective_2
 L  objective_3
COLUMNS
    MARK      'MARKER'                 'INTORG'
    before_1  first_in_order_1   1.000000000000e+00
    before_1  second_in_order_1  -1.000000000000e+00
    before_1  ending_at_0   1.000000000000e+00
    before_1  ending_at_1  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    before_2  first_in_order_2   1.000000000000e+00
    before_2  second_in_order_2  -1.000000000000e+00
    before_2  ending_at_4   1.000000000000e+00
    before_2  ending_at_5  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    before_3  first_in_order_3   1.000000000000e+00
    before_3  second_in_order_3  -1.000000000000e+00
    before_3  ending_at_3   1.000000000000e+00
    before_3  ending_at_4  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    before_4  first_in_order_4   1.000000000000e+00
    before_4  second_in_order_4  -1.000000000000e+00
    before_4  ending_at_2   1.000000000000e+00
    before_4  ending_at_3  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    before_5  first_in_order_5   1.000000000000e+00
    before_5  second_in_order_5  -1.000000000000e+00
    before_5  ending_at_1   1.000000000000e+00
    before_5  ending_at_2  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    before_6  first_in_order_6   1.000000000000e+00
    before_6  second_in_order_6  -1.000000000000e+00
    before_6  ending_at_5   1.000000000000e+00
    before_6  ending_at_6  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_1  blocks_unsold_1   1.000000000000e+00
    blocks_1  ending_at_1   1.000000000000e+00
    blocks_1  lead_low  -1.000000000000e+00
    blocks_1  lead_high  -5.600000000000e+01
    blocks_1  lead_less_revenue_low  -1.000000000000e+00
    blocks_1  lead_less_revenue_high  -5.600000000000e+01
    blocks_1  lead_plus_revenue_low  -1.000000000000e+00
    blocks_1  lead_plus_revenue_high  -1.120000000000e+02
    blocks_1  surplus1_only_if_ahead  -1.000000000000e+02
    blocks_1  surplus1_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_2  blocks_unsold_2   1.000000000000e+00
    blocks_2  ending_at_5   1.000000000000e+00
    blocks_2  lead_low  -1.000000000000e+00
    blocks_2  lead_high  -2.000000000000e+01
    blocks_2  lead_less_revenue_low  -1.000000000000e+00
    blocks_2  lead_less_revenue_high  -2.000000000000e+01
    blocks_2  lead_plus_revenue_low  -1.000000000000e+00
    blocks_2  lead_plus_revenue_high  -4.000000000000e+01
    blocks_2  surplus1_only_if_ahead  -1.000000000000e+02
    blocks_2  surplus1_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_3  blocks_unsold_3   1.000000000000e+00
    blocks_3  ending_at_4   1.000000000000e+00
    blocks_3  lead_low  -1.000000000000e+00
    blocks_3  lead_high  -2.000000000000e+01
    blocks_3  lead_less_revenue_low  -1.000000000000e+00
    blocks_3  lead_less_revenue_high  -2.000000000000e+01
    blocks_3  lead_plus_revenue_low  -1.000000000000e+00
    blocks_3  lead_plus_revenue_high  -4.000000000000e+01
    blocks_3  surplus1_only_if_ahead  -1.000000000000e+02
    blocks_3  surplus1_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_4  blocks_unsold_4   1.000000000000e+00
    blocks_4  ending_at_3   1.000000000000e+00
    blocks_4  lead_low  -1.000000000000e+00
    blocks_4  lead_high  -2.000000000000e+01
    blocks_4  lead_less_revenue_low  -1.000000000000e+00
    blocks_4  lead_less_revenue_high  -2.000000000000e+01
    blocks_4  lead_plus_revenue_low  -1.000000000000e+00
    blocks_4  lead_plus_revenue_high  -4.000000000000e+01
    blocks_4  surplus1_only_if_ahead  -1.000000000000e+02
    blocks_4  surplus1_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_5  blocks_unsold_5   1.000000000000e+00
    blocks_5  ending_at_2   1.000000000000e+00
    blocks_5  lead_low  -1.000000000000e+00
    blocks_5  lead_high  -2.000000000000e+01
    blocks_5  lead_less_revenue_low  -1.000000000000e+00
    blocks_5  lead_less_revenue_high  -2.000000000000e+01
    blocks_5  lead_plus_revenue_low  -1.000000000000e+00
    blocks_5  lead_plus_revenue_high  -4.000000000000e+01
    blocks_5  surplus1_only_if_ahead  -1.000000000000e+02
    blocks_5  surplus1_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_6  blocks_unsold_6   1.000000000000e+00
    blocks_6  ending_at_5   1.000000000000e+00
    blocks_6  lead_low   9.000000000000e+00
    blocks_6  lead_high   1.000000000000e+00
    blocks_6  lead_less_revenue_low   1.800000000000e+01
    blocks_6  lead_less_revenue_high   1.000000000000e+00
    blocks_6  lead_plus_revenue_low   9.000000000000e+00
    blocks_6  lead_plus_revenue_high   1.000000000000e+00
    blocks_6  surplus2_only_if_ahead  -1.000000000000e+02
    blocks_6  surplus2_exact   1.750000000000e+02
    MARK      'MARKER'                 'INTEND'
    cost      define_cost   1.000000000000e+00
    cost      budget     1.000000000000e+00
    first_1   define_first_1   1.000000000000e+00
    first_2   define_first_2   1.000000000000e+00
    first_3   define_first_3   1.000000000000e+00
    first_4   define_first_4   1.000000000000e+00
    first_5   define_first_5   1.000000000000e+00
    first_6   define_first_6   1.000000000000e+00
    held1     define_held1   1.000000000000e+00
    held1     lead_low   1.000000000000e+00
    held1     lead_high   1.000000000000e+00
    held1     lead_less_revenue_low   1.000000000000e+00
    held1     lead_less_revenue_high   1.000000000000e+00
    held1     lead_plus_revenue_low   1.000000000000e+00
    held1     lead_plus_revenue_high   1.000000000000e+00
    held1     surplus1_covers  -1.000000000000e+00
    held1     surplus1_exact  -1.000000000000e+00
    held1     surplus2_covers   1.000000000000e+00
    held1     surplus2_exact   1.000000000000e+00
    held1     define_welfare1  -1.000000000000e+00
    held1     define_welfare2  -1.000000000000e+00
    held1     least_welfare_2  -1.000000000000e+00
    held1     least_welfare_3  -1.000000000000e+00
    held1     objective_2  -1.000000000000e+00
    held1     objective_3  -5.000000000000e-01
    held2     define_held2   1.000000000000e+00
    held2     lead_low  -1.000000000000e+00
    held2     lead_high  -1.000000000000e+00
    held2     lead_less_revenue_low  -1.000000000000e+00
    held2     lead_less_revenue_high  -1.000000000000e+00
    held2     lead_plus_revenue_low  -1.000000000000e+00
    held2     lead_plus_revenue_high  -1.000000000000e+00
    held2     surplus1_covers   1.000000000000e+00
    held2     surplus1_exact   1.000000000000e+00
    held2     surplus2_covers  -1.000000000000e+00
    held2     surplus2_exact  -1.000000000000e+00
    held2     define_welfare1  -1.000000000000e+00
    held2     define_welfare2  -1.000000000000e+00
    held2     least_welfare_1  -1.000000000000e+00
    held2     least_welfare_3  -1.000000000000e+00
    held2     objective_1  -1.000000000000e+00
    held2     objective_3  -5.000000000000e-01
    MARK      'MARKER'                 'INTORG'
    level_at_once  ending_at_5   1.000000000000e+00
    level_at_once  lead_low   1.000000000000e+01
    level_at_once  lead_high  -7.500000000000e+01
    level_at_once  lead_less_revenue_low   8.500000000000e+01
    level_at_once  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_1   define_held1   5.600000000000e+01
    moved_1   define_held2  -5.000000000000e+01
    moved_1   one_fate_1   1.000000000000e+00
    moved_1   first_in_order_1   1.000000000000e+00
    moved_1   second_in_order_1  -1.000000000000e+00
    moved_1   define_first_1   1.000000000000e+00
    moved_1   define_second_1  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_2   define_held1   1.100000000000e+01
    moved_2   define_held2  -1.000000000000e+01
    moved_2   one_fate_2   1.000000000000e+00
    moved_2   first_in_order_2   1.000000000000e+00
    moved_2   second_in_order_2  -1.000000000000e+00
    moved_2   define_first_2   1.000000000000e+00
    moved_2   define_second_2  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_3   define_held1   1.100000000000e+01
    moved_3   define_held2  -1.000000000000e+01
    moved_3   one_fate_3   1.000000000000e+00
    moved_3   first_in_order_3   1.000000000000e+00
    moved_3   second_in_order_3  -1.000000000000e+00
    moved_3   define_first_3   1.000000000000e+00
    moved_3   define_second_3  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_4   define_held1   1.100000000000e+01
    moved_4   define_held2  -1.000000000000e+01
    moved_4   one_fate_4   1.000000000000e+00
    moved_4   first_in_order_4   1.000000000000e+00
    moved_4   second_in_order_4  -1.000000000000e+00
    moved_4   define_first_4   1.000000000000e+00
    moved_4   define_second_4  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_5   define_held1   1.100000000000e+01
    moved_5   define_held2  -1.000000000000e+01
    moved_5   one_fate_5   1.000000000000e+00
    moved_5   first_in_order_5   1.000000000000e+00
    moved_5   second_in_order_5  -1.000000000000e+00
    moved_5   define_first_5   1.000000000000e+00
    moved_5   define_second_5  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_6   define_held2   1.000000000000e+01
    moved_6   one_fate_6   1.000000000000e+00
    moved_6   first_in_order_6  -1.000000000000e+00
    moved_6   second_in_order_6   1.000000000000e+00
    moved_6   define_first_6  -1.000000000000e+00
    moved_6   define_second_6   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    objective  objective_1  -1.000000000000e+00
    objective  objective_2  -1.000000000000e+00
    objective  objective_3  -1.000000000000e+00
    objective  OBJ        1.000000000000e+00
    revenue   define_revenue   1.000000000000e+00
    revenue   lead_less_revenue_low  -1.000000000000e+00
    revenue   lead_less_revenue_high  -1.000000000000e+00
    revenue   lead_plus_revenue_low   1.000000000000e+00
    revenue   lead_plus_revenue_high   1.000000000000e+00
    revenue   surplus1_covers   1.000000000000e+00
    revenue   surplus1_exact   1.000000000000e+00
    revenue   surplus2_covers   1.000000000000e+00
    revenue   surplus2_exact   1.000000000000e+00
    revenue   define_welfare1  -1.000000000000e+00
    revenue   define_welfare2  -1.000000000000e+00
    revenue   least_welfare_1  -1.000000000000e+00
    revenue   least_welfare_2  -1.000000000000e+00
    revenue   least_welfare_3  -1.000000000000e+00
    revenue   objective_1  -1.000000000000e+00
    revenue   objective_2  -1.000000000000e+00
    revenue   objective_3  -5.000000000000e-01
    second_1  define_second_1   1.000000000000e+00
    second_2  define_second_2   1.000000000000e+00
    second_3  define_second_3   1.000000000000e+00
    second_4  define_second_4   1.000000000000e+00
    second_5  define_second_5   1.000000000000e+00
    second_6  define_second_6   1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    settles_1  settles_unsold_1   1.000000000000e+00
    settles_1  ending_at_0   1.000000000000e+00
    settles_1  lead_less_revenue_low   7.500000000000e+01
    settles_1  lead_plus_revenue_high  -7.500000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_2  settles_unsold_2   1.000000000000e+00
    settles_2  ending_at_4   1.000000000000e+00
    settles_2  lead_high  -7.500000000000e+01
    settles_2  lead_less_revenue_low   2.000000000000e+01
    settles_2  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_3  settles_unsold_3   1.000000000000e+00
    settles_3  ending_at_3   1.000000000000e+00
    settles_3  lead_high  -7.500000000000e+01
    settles_3  lead_less_revenue_low   2.000000000000e+01
    settles_3  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_4  settles_unsold_4   1.000000000000e+00
    settles_4  ending_at_2   1.000000000000e+00
    settles_4  lead_high  -6.700000000000e+01
    settles_4  lead_less_revenue_low   2.000000000000e+01
    settles_4  lead_plus_revenue_high  -1.420000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_5  settles_unsold_5   1.000000000000e+00
    settles_5  ending_at_1   1.000000000000e+00
    settles_5  lead_high  -5.600000000000e+01
    settles_5  lead_less_revenue_low   2.000000000000e+01
    settles_5  lead_plus_revenue_high  -1.310000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_6  settles_unsold_6   1.000000000000e+00
    settles_6  ending_at_6   1.000000000000e+00
    settles_6  lead_less_revenue_low   7.500000000000e+01
    settles_6  lead_plus_revenue_high  -9.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_1    define_held1   5.600000000000e+01
    sold_1    define_revenue  -5.000000000000e+01
    sold_1    define_cost  -1.000000000000e+00
    sold_1    one_fate_1   1.000000000000e+00
    sold_1    first_in_order_1   1.000000000000e+00
    sold_1    settles_unsold_1   1.000000000000e+00
    sold_1    blocks_unsold_1   1.000000000000e+00
    sold_1    define_first_1   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_2    define_held1   1.100000000000e+01
    sold_2    define_revenue  -5.000000000000e+00
    sold_2    define_cost  -1.000000000000e+00
    sold_2    one_fate_2   1.000000000000e+00
    sold_2    first_in_order_2   1.000000000000e+00
    sold_2    settles_unsold_2   1.000000000000e+00
    sold_2    blocks_unsold_2   1.000000000000e+00
    sold_2    define_first_2   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_3    define_held1   1.100000000000e+01
    sold_3    define_revenue  -5.000000000000e+00
    sold_3    define_cost  -1.000000000000e+00
    sold_3    one_fate_3   1.000000000000e+00
    sold_3    first_in_order_3   1.000000000000e+00
    sold_3    settles_unsold_3   1.000000000000e+00
    sold_3    blocks_unsold_3   1.000000000000e+00
    sold_3    define_first_3   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_4    define_held1   1.100000000000e+01
    sold_4    define_revenue  -5.000000000000e+00
    sold_4    define_cost  -1.000000000000e+00
    sold_4    one_fate_4   1.000000000000e+00
    sold_4    first_in_order_4   1.000000000000e+00
    sold_4    settles_unsold_4   1.000000000000e+00
    sold_4    blocks_unsold_4   1.000000000000e+00
    sold_4    define_first_4   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_5    define_held1   1.100000000000e+01
    sold_5    define_revenue  -5.000000000000e+00
    sold_5    define_cost  -1.000000000000e+00
    sold_5    one_fate_5   1.000000000000e+00
    sold_5    first_in_order_5   1.000000000000e+00
    sold_5    settles_unsold_5   1.000000000000e+00
    sold_5    blocks_unsold_5   1.000000000000e+00
    sold_5    define_first_5   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_6    define_held2   1.000000000000e+01
    sold_6    define_revenue  -5.000000000000e+00
    sold_6    define_cost  -1.000000000000e+00
    sold_6    one_fate_6   1.000000000000e+00
    sold_6    second_in_order_6   1.000000000000e+00
    sold_6    blocks_unsold_6   1.000000000000e+00
    sold_6    settles_unsold_6   1.000000000000e+00
    sold_6    define_second_6   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    surplus1  surplus1_covers   1.000000000000e+00
    surplus1  surplus1_only_if_ahead   1.000000000000e+00
    surplus1  surplus1_exact   1.000000000000e+00
    surplus1  define_welfare1  -1.000000000000e+00
    surplus1  define_welfare2   1.000000000000e+00
    surplus2  surplus2_covers   1.000000000000e+00
    surplus2  surplus2_only_if_ahead   1.000000000000e+00
    surplus2  surplus2_exact   1.000000000000e+00
    surplus2  define_welfare1   1.000000000000e+00
    surplus2  define_welfare2  -1.000000000000e+00
    welfare1  define_welfare1   1.000000000000e+00
    welfare2  define_welfare2   1.000000000000e+00
RHS
    RHS       define_held1   1.000000000000e+02
    RHS       define_held2   1.000000000000e+01
    RHS       define_revenue   0.000000000000e+00
    RHS       define_cost   0.000000000000e+00
    RHS       one_fate_1   1.000000000000e+00
    RHS       one_fate_5   1.000000000000e+00
    RHS       one_fate_4   1.000000000000e+00
    RHS       one_fate_3   1.000000000000e+00
    RHS       one_fate_2   1.000000000000e+00
    RHS       one_fate_6   1.000000000000e+00
    RHS       first_in_order_1   1.000000000000e+00
    RHS       second_in_order_1  -1.000000000000e+00
    RHS       first_in_order_5   1.000000000000e+00
    RHS       second_in_order_5  -1.000000000000e+00
    RHS       first_in_order_4   1.000000000000e+00
    RHS       second_in_order_4  -1.000000000000e+00
    RHS       first_in_order_3   1.000000000000e+00
    RHS       second_in_order_3  -1.000000000000e+00
    RHS       first_in_order_2   1.000000000000e+00
    RHS       second_in_order_2  -1.000000000000e+00
    RHS       first_in_order_6   0.000000000000e+00
    RHS       second_in_order_6   0.000000000000e+00
    RHS       settles_unsold_1   1.000000000000e+00
    RHS       ending_at_0   1.000000000000e+00
    RHS       blocks_unsold_1   1.000000000000e+00
    RHS       settles_unsold_5   1.000000000000e+00
    RHS       ending_at_1   0.000000000000e+00
    RHS       blocks_unsold_5   1.000000000000e+00
    RHS       settles_unsold_4   1.000000000000e+00
    RHS       ending_at_2   0.000000000000e+00
    RHS       blocks_unsold_4   1.000000000000e+00
    RHS       settles_unsold_3   1.000000000000e+00
    RHS       ending_at_3   0.000000000000e+00
    RHS       blocks_unsold_3   1.000000000000e+00
    RHS       settles_unsold_2   1.000000000000e+00
    RHS       ending_at_4   0.000000000000e+00
    RHS       blocks_unsold_2   1.000000000000e+00
    RHS       blocks_unsold_6   1.000000000000e+00
    RHS       ending_at_5   0.000000000000e+00
    RHS       settles_unsold_6   1.000000000000e+00
    RHS       ending_at_6   0.000000000000e+00
    RHS       lead_low   0.000000000000e+00
    RHS       lead_high   0.000000000000e+00
    RHS       lead_less_revenue_low   0.000000000000e+00
    RHS       lead_less_revenue_high   0.000000000000e+00
    RHS       lead_plus_revenue_low   0.000000000000e+00
    RHS       lead_plus_revenue_high   0.000000000000e+00
    RHS       define_first_1   1.000000000000e+00
    RHS       define_first_5   1.000000000000e+00
    RHS       define_first_4   1.000000000000e+00
    RHS       define_first_3   1.000000000000e+00
    RHS       define_first_2   1.000000000000e+00
    RHS       define_first_6   0.000000000000e+00
    RHS       define_second_1   0.000000000000e+00
    RHS       define_second_5   0.000000000000e+00
    RHS       define_second_4   0.000000000000e+00
    RHS       define_second_3   0.000000000000e+00
    RHS       define_second_2   0.000000000000e+00
    RHS       define_second_6   1.000000000000e+00
    RHS       surplus1_covers   0.000000000000e+00
    RHS       surplus1_only_if_ahead   0.000000000000e+00
    RHS       surplus1_exact   1.750000000000e+02
    RHS       surplus2_covers   0.000000000000e+00
    RHS       surplus2_only_if_ahead   0.000000000000e+00
    RHS       surplus2_exact   1.750000000000e+02
    RHS       define_welfare1   0.000000000000e+00
    RHS       define_welfare2   0.000000000000e+00
    RHS       budget     1.000000000000e+00
    RHS       least_welfare_1  -1.000000000000e+00
    RHS       least_welfare_2  -1.000000000000e+00
    RHS       least_welfare_3  -1.000000000000e+00
    RHS       objective_1   0.000000000000e+00
    RHS       objective_2   0.000000000000e+00
    RHS       objective_3   0.000000000000e+00
BOUNDS
 BV BND       before_1
 BV BND       before_2
 BV BND       before_3
 BV BND       before_4
 BV BND       before_5
 BV BND       before_6
 BV BND       blocks_1
 BV BND       blocks_2
 BV BND       blocks_3
 BV BND       blocks_4
 BV BND       blocks_5
 BV BND       blocks_6
 UP BND       cost       1.000000000000e+00
 UP BND       first_1    1.000000000000e+00
 UP BND       first_2    1.000000000000e+00
 UP BND       first_3    1.000000000000e+00
 UP BND       first_4    1.000000000000e+00
 UP BND       first_5    1.000000000000e+00
 UP BND       first_6    1.000000000000e+00
 UP BND       held1      1.000000000000e+02
 UP BND       held2      1.000000000000e+02
 BV BND       level_at_once
 BV BND       moved_1 
 BV BND       moved_2 
 BV BND       moved_3 
 BV BND       moved_4 
 BV BND       moved_5 
 BV BND       moved_6 
 FR BND       objective
 UP BND       revenue    7.500000000000e+01
 UP BND       second_1   1.000000000000e+00
 UP BND       second_2   1.000000000000e+00
 UP BND       second_3   1.000000000000e+00
 UP BND       second_4   1.000000000000e+00
 UP BND       second_5   1.000000000000e+00
 UP BND       second_6   1.000000000000e+00
 BV BND       settles_1
 BV BND       settles_2
 BV BND       settles_3
 BV BND       settles_4
 BV BND       settles_5
 BV BND       settles_6
 BV BND       sold_1  
 BV BND       sold_2  
 BV BND       sold_3  
 BV BND       sold_4  
 BV BND       sold_5  
 BV BND       sold_6  
 UP BND       surplus1   1.000000000000e+02
 UP BND       surplus2   1.000000000000e+02
ENDATA
