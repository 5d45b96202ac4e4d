* Adjusted Winner without splitting, problem rho: least rho, over the plans
* that the procedure makes.
* This is one step of the parametric search: is there a plan with rho better
* than r = 1? The optimum is negative if there is, 0 if r is the least rho,
* and positive if no plan reaches r.
* Values count steps of 1 and costs count steps of 1. Variables carry the
* item's position in the input, from 1. Ties between optima are not broken.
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
 L  moves_if_passed_1
 G  never_skipped_1
 L  moves_if_passed_5
 G  never_skipped_5
 L  moves_if_passed_4
 G  never_skipped_4
 L  moves_if_passed_3
 G  never_skipped_3
 L  moves_if_passed_2
 G  never_skipped_2
 L  moves_if_passed_6
 G  never_skipped_6
 E  in_order_1
 L  blocker_is_kept_1
 L  settler_is_moved_1
 E  in_order_5
 L  blocker_is_kept_5
 L  settler_is_moved_5
 E  in_order_4
 L  blocker_is_kept_4
 L  settler_is_moved_4
 E  in_order_3
 L  blocker_is_kept_3
 L  settler_is_moved_3
 E  in_order_2
 L  blocker_is_kept_2
 L  settler_is_moved_2
 E  in_order_6
 L  blocker_is_kept_6
 L  settler_is_moved_6
 E  one_ending
 G  lead_low
 L  lead_high
 G  lead_less_revenue_low
 L  lead_less_revenue_high
 G  lead_plus_revenue_low
 L  lead_plus_revenue_high
 L  budget
 L  least_welfare_1
 L  least_welfare_2
 L  least_welfare_3
 L  objective_1
 L  objective_2
 L  objective_3
COLUMNS
    MARK      'MARKER'                 'INTORG'
    blocks_1  blocker_is_kept_1   1.000000000000e+00
    blocks_1  in_order_5  -1.000000000000e+00
    blocks_1  lead_low  -1.000000000000e+00
    blocks_1  lead_high  -5.600000000000e+01
    blocks_1  lead_less_revenue_low  -1.000000000000e+00
    blocks_1  lead_less_revenue_high  -5.600000000000e+01
    blocks_1  lead_plus_revenue_low  -1.000000000000e+00
    blocks_1  lead_plus_revenue_high  -1.120000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_2  blocker_is_kept_2   1.000000000000e+00
    blocks_2  one_ending   1.000000000000e+00
    blocks_2  lead_low  -1.000000000000e+00
    blocks_2  lead_high  -2.000000000000e+01
    blocks_2  lead_less_revenue_low  -1.000000000000e+00
    blocks_2  lead_less_revenue_high  -2.000000000000e+01
    blocks_2  lead_plus_revenue_low  -1.000000000000e+00
    blocks_2  lead_plus_revenue_high  -4.000000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_3  blocker_is_kept_3   1.000000000000e+00
    blocks_3  in_order_2  -1.000000000000e+00
    blocks_3  lead_low  -1.000000000000e+00
    blocks_3  lead_high  -2.000000000000e+01
    blocks_3  lead_less_revenue_low  -1.000000000000e+00
    blocks_3  lead_less_revenue_high  -2.000000000000e+01
    blocks_3  lead_plus_revenue_low  -1.000000000000e+00
    blocks_3  lead_plus_revenue_high  -4.000000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_4  blocker_is_kept_4   1.000000000000e+00
    blocks_4  in_order_3  -1.000000000000e+00
    blocks_4  lead_low  -1.000000000000e+00
    blocks_4  lead_high  -2.000000000000e+01
    blocks_4  lead_less_revenue_low  -1.000000000000e+00
    blocks_4  lead_less_revenue_high  -2.000000000000e+01
    blocks_4  lead_plus_revenue_low  -1.000000000000e+00
    blocks_4  lead_plus_revenue_high  -4.000000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_5  blocker_is_kept_5   1.000000000000e+00
    blocks_5  in_order_4  -1.000000000000e+00
    blocks_5  lead_low  -1.000000000000e+00
    blocks_5  lead_high  -2.000000000000e+01
    blocks_5  lead_less_revenue_low  -1.000000000000e+00
    blocks_5  lead_less_revenue_high  -2.000000000000e+01
    blocks_5  lead_plus_revenue_low  -1.000000000000e+00
    blocks_5  lead_plus_revenue_high  -4.000000000000e+01
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    blocks_6  blocker_is_kept_6   1.000000000000e+00
    blocks_6  one_ending   1.000000000000e+00
    blocks_6  lead_low   9.000000000000e+00
    blocks_6  lead_high   1.000000000000e+00
    blocks_6  lead_less_revenue_low   1.800000000000e+01
    blocks_6  lead_less_revenue_high   1.000000000000e+00
    blocks_6  lead_plus_revenue_low   9.000000000000e+00
    blocks_6  lead_plus_revenue_high   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    cost      define_cost   1.000000000000e+00
    cost      budget     1.000000000000e+00
    held1     define_held1   1.000000000000e+00
    held1     lead_low   1.000000000000e+00
    held1     lead_high   1.000000000000e+00
    held1     lead_less_revenue_low   1.000000000000e+00
    held1     lead_less_revenue_high   1.000000000000e+00
    held1     lead_plus_revenue_low   1.000000000000e+00
    held1     lead_plus_revenue_high   1.000000000000e+00
    held1     least_welfare_2  -1.000000000000e+00
    held1     least_welfare_3  -1.000000000000e+00
    held1     objective_1   1.000000000000e+00
    held1     objective_2  -1.000000000000e+00
    held2     define_held2   1.000000000000e+00
    held2     lead_low  -1.000000000000e+00
    held2     lead_high  -1.000000000000e+00
    held2     lead_less_revenue_low  -1.000000000000e+00
    held2     lead_less_revenue_high  -1.000000000000e+00
    held2     lead_plus_revenue_low  -1.000000000000e+00
    held2     lead_plus_revenue_high  -1.000000000000e+00
    held2     least_welfare_1  -1.000000000000e+00
    held2     least_welfare_3  -1.000000000000e+00
    held2     objective_1  -1.000000000000e+00
    held2     objective_2   1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    level_at_once  one_ending   1.000000000000e+00
    level_at_once  lead_low   1.000000000000e+01
    level_at_once  lead_high  -7.500000000000e+01
    level_at_once  lead_less_revenue_low   8.500000000000e+01
    level_at_once  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_1   define_held1   5.600000000000e+01
    moved_1   define_held2  -5.000000000000e+01
    moved_1   one_fate_1   1.000000000000e+00
    moved_1   moves_if_passed_1   1.000000000000e+00
    moved_1   never_skipped_1   1.000000000000e+00
    moved_1   blocker_is_kept_1   1.000000000000e+00
    moved_1   settler_is_moved_1  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_2   define_held1   1.100000000000e+01
    moved_2   define_held2  -1.000000000000e+01
    moved_2   one_fate_2   1.000000000000e+00
    moved_2   moves_if_passed_2   1.000000000000e+00
    moved_2   never_skipped_2   1.000000000000e+00
    moved_2   blocker_is_kept_2   1.000000000000e+00
    moved_2   settler_is_moved_2  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_3   define_held1   1.100000000000e+01
    moved_3   define_held2  -1.000000000000e+01
    moved_3   one_fate_3   1.000000000000e+00
    moved_3   moves_if_passed_3   1.000000000000e+00
    moved_3   never_skipped_3   1.000000000000e+00
    moved_3   blocker_is_kept_3   1.000000000000e+00
    moved_3   settler_is_moved_3  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_4   define_held1   1.100000000000e+01
    moved_4   define_held2  -1.000000000000e+01
    moved_4   one_fate_4   1.000000000000e+00
    moved_4   moves_if_passed_4   1.000000000000e+00
    moved_4   never_skipped_4   1.000000000000e+00
    moved_4   blocker_is_kept_4   1.000000000000e+00
    moved_4   settler_is_moved_4  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_5   define_held1   1.100000000000e+01
    moved_5   define_held2  -1.000000000000e+01
    moved_5   one_fate_5   1.000000000000e+00
    moved_5   moves_if_passed_5   1.000000000000e+00
    moved_5   never_skipped_5   1.000000000000e+00
    moved_5   blocker_is_kept_5   1.000000000000e+00
    moved_5   settler_is_moved_5  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    moved_6   define_held2   1.000000000000e+01
    moved_6   one_fate_6   1.000000000000e+00
    moved_6   moves_if_passed_6   1.000000000000e+00
    moved_6   never_skipped_6   1.000000000000e+00
    moved_6   blocker_is_kept_6   1.000000000000e+00
    moved_6   settler_is_moved_6  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    objective  objective_1  -1.000000000000e+00
    objective  objective_2  -1.000000000000e+00
    objective  objective_3  -1.000000000000e+00
    objective  OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    passed_1  moves_if_passed_1  -1.000000000000e+00
    passed_1  never_skipped_1  -1.000000000000e+00
    passed_1  in_order_1   1.000000000000e+00
    passed_1  in_order_5  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    passed_2  moves_if_passed_2  -1.000000000000e+00
    passed_2  never_skipped_2  -1.000000000000e+00
    passed_2  in_order_2   1.000000000000e+00
    passed_2  one_ending   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    passed_3  moves_if_passed_3  -1.000000000000e+00
    passed_3  never_skipped_3  -1.000000000000e+00
    passed_3  in_order_3   1.000000000000e+00
    passed_3  in_order_2  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    passed_4  moves_if_passed_4  -1.000000000000e+00
    passed_4  never_skipped_4  -1.000000000000e+00
    passed_4  in_order_4   1.000000000000e+00
    passed_4  in_order_3  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    passed_5  moves_if_passed_5  -1.000000000000e+00
    passed_5  never_skipped_5  -1.000000000000e+00
    passed_5  in_order_5   1.000000000000e+00
    passed_5  in_order_4  -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    passed_6  moves_if_passed_6  -1.000000000000e+00
    passed_6  never_skipped_6  -1.000000000000e+00
    passed_6  in_order_6   1.000000000000e+00
    passed_6  one_ending   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    revenue   define_revenue   1.000000000000e+00
    revenue   lead_less_revenue_low  -1.000000000000e+00
    revenue   lead_less_revenue_high  -1.000000000000e+00
    revenue   lead_plus_revenue_low   1.000000000000e+00
    revenue   lead_plus_revenue_high   1.000000000000e+00
    revenue   least_welfare_1  -1.000000000000e+00
    revenue   least_welfare_2  -1.000000000000e+00
    revenue   least_welfare_3  -1.000000000000e+00
    revenue   objective_1  -1.000000000000e+00
    revenue   objective_2  -1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    settles_1  in_order_1  -1.000000000000e+00
    settles_1  settler_is_moved_1   1.000000000000e+00
    settles_1  lead_high  -5.600000000000e+01
    settles_1  lead_less_revenue_low   7.500000000000e+01
    settles_1  lead_plus_revenue_high  -1.310000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_2  in_order_2  -1.000000000000e+00
    settles_2  settler_is_moved_2   1.000000000000e+00
    settles_2  lead_high  -7.500000000000e+01
    settles_2  lead_less_revenue_low   2.000000000000e+01
    settles_2  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_3  in_order_3  -1.000000000000e+00
    settles_3  settler_is_moved_3   1.000000000000e+00
    settles_3  lead_high  -7.500000000000e+01
    settles_3  lead_less_revenue_low   2.000000000000e+01
    settles_3  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_4  in_order_4  -1.000000000000e+00
    settles_4  settler_is_moved_4   1.000000000000e+00
    settles_4  lead_high  -7.500000000000e+01
    settles_4  lead_less_revenue_low   2.000000000000e+01
    settles_4  lead_plus_revenue_high  -1.500000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_5  in_order_5  -1.000000000000e+00
    settles_5  settler_is_moved_5   1.000000000000e+00
    settles_5  lead_high  -6.700000000000e+01
    settles_5  lead_less_revenue_low   2.000000000000e+01
    settles_5  lead_plus_revenue_high  -1.420000000000e+02
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    settles_6  in_order_6  -1.000000000000e+00
    settles_6  settler_is_moved_6   1.000000000000e+00
    settles_6  lead_low   1.000000000000e+01
    settles_6  lead_less_revenue_low   8.500000000000e+01
    settles_6  lead_plus_revenue_high  -9.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_1    define_held1   5.600000000000e+01
    sold_1    define_revenue  -5.000000000000e+01
    sold_1    define_cost  -1.000000000000e+00
    sold_1    one_fate_1   1.000000000000e+00
    sold_1    never_skipped_1   1.000000000000e+00
    sold_1    blocker_is_kept_1   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_2    define_held1   1.100000000000e+01
    sold_2    define_revenue  -5.000000000000e+00
    sold_2    define_cost  -1.000000000000e+00
    sold_2    one_fate_2   1.000000000000e+00
    sold_2    never_skipped_2   1.000000000000e+00
    sold_2    blocker_is_kept_2   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_3    define_held1   1.100000000000e+01
    sold_3    define_revenue  -5.000000000000e+00
    sold_3    define_cost  -1.000000000000e+00
    sold_3    one_fate_3   1.000000000000e+00
    sold_3    never_skipped_3   1.000000000000e+00
    sold_3    blocker_is_kept_3   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_4    define_held1   1.100000000000e+01
    sold_4    define_revenue  -5.000000000000e+00
    sold_4    define_cost  -1.000000000000e+00
    sold_4    one_fate_4   1.000000000000e+00
    sold_4    never_skipped_4   1.000000000000e+00
    sold_4    blocker_is_kept_4   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_5    define_held1   1.100000000000e+01
    sold_5    define_revenue  -5.000000000000e+00
    sold_5    define_cost  -1.000000000000e+00
    sold_5    one_fate_5   1.000000000000e+00
    sold_5    never_skipped_5   1.000000000000e+00
    sold_5    blocker_is_kept_5   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    sold_6    define_held2   1.000000000000e+01
    sold_6    define_revenue  -5.000000000000e+00
    sold_6    define_cost  -1.000000000000e+00
    sold_6    one_fate_6   1.000000000000e+00
    sold_6    never_skipped_6   1.000000000000e+00
    sold_6    blocker_is_kept_6   1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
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
    RHS       moves_if_passed_1   0.000000000000e+00
    RHS       never_skipped_1   0.000000000000e+00
    RHS       moves_if_passed_5   0.000000000000e+00
    RHS       never_skipped_5   0.000000000000e+00
    RHS       moves_if_passed_4   0.000000000000e+00
    RHS       never_skipped_4   0.000000000000e+00
    RHS       moves_if_passed_3   0.000000000000e+00
    RHS       never_skipped_3   0.000000000000e+00
    RHS       moves_if_passed_2   0.000000000000e+00
    RHS       never_skipped_2   0.000000000000e+00
    RHS       moves_if_passed_6   0.000000000000e+00
    RHS       never_skipped_6   0.000000000000e+00
    RHS       in_order_1   0.000000000000e+00
    RHS       blocker_is_kept_1   1.000000000000e+00
    RHS       settler_is_moved_1   0.000000000000e+00
    RHS       in_order_5   0.000000000000e+00
    RHS       blocker_is_kept_5   1.000000000000e+00
    RHS       settler_is_moved_5   0.000000000000e+00
    RHS       in_order_4   0.000000000000e+00
    RHS       blocker_is_kept_4   1.000000000000e+00
    RHS       settler_is_moved_4   0.000000000000e+00
    RHS       in_order_3   0.000000000000e+00
    RHS       blocker_is_kept_3   1.000000000000e+00
    RHS       settler_is_moved_3   0.000000000000e+00
    RHS       in_order_2   0.000000000000e+00
    RHS       blocker_is_kept_2   1.000000000000e+00
    RHS       settler_is_moved_2   0.000000000000e+00
    RHS       in_order_6   0.000000000000e+00
    RHS       blocker_is_kept_6   1.000000000000e+00
    RHS       settler_is_moved_6   0.000000000000e+00
    RHS       one_ending   1.000000000000e+00
    RHS       lead_low   0.000000000000e+00
    RHS       lead_high   0.000000000000e+00
    RHS       lead_less_revenue_low   0.000000000000e+00
    RHS       lead_less_revenue_high   0.000000000000e+00
    RHS       lead_plus_revenue_low   0.000000000000e+00
    RHS       lead_plus_revenue_high   0.000000000000e+00
    RHS       budget     1.000000000000e+00
    RHS       least_welfare_1  -1.000000000000e+00
    RHS       least_welfare_2  -1.000000000000e+00
    RHS       least_welfare_3  -1.000000000000e+00
    RHS       objective_1   0.000000000000e+00
    RHS       objective_2   0.000000000000e+00
    RHS       objective_3   0.000000000000e+00
BOUNDS
 BV BND       blocks_1
 BV BND       blocks_2
 BV BND       blocks_3
 BV BND       blocks_4
 BV BND       blocks_5
 BV BND       blocks_6
 UP BND       cost       1.000000000000e+00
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
 BV BND       passed_1
 BV BND       passed_2
 BV BND       passed_3
 BV BND       passed_4
 BV BND       passed_5
 BV BND       passed_6
 UP BND       revenue    7.500000000000e+01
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
ENDATA
