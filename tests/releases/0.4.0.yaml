# What release 0.4.0 promised to users' programs. Never edit this file; add one for a new release.
names: [LeeCarter, Projection, SsfundError, __version__, amortize, earners, explore, ffr, fit_lee_carter,
  funding, fundratio, generations, inspect, leecarter, levelrate, lifetime, list_bundled, load_projection,
  plot, policies, population, project, reconcile, report, reproduce, rollforward, score, sensitivity,
  simulate, solve, solvency, stepwise, valuation, variance]
calls:
  LeeCarter:
    positional: [a, b, k, drift, sd]
    keywords: []
    defaults: {}
  Projection:
    positional: [first_year, payroll, outgo, interest_rate]
    keywords: [income, benefit_tax, other_income, tax_base, reserve, gdp, cpi, tax_timing, benefit_tax_timing,
      name, source, fund, unit, base, other_income_follows, baseline, notes, warnings, funded_ratios,
      _changed, _before]
    defaults: {tax_timing: 0.5, benefit_tax_timing: 0.5, name: projection, source: '', fund: '', unit: '',
      base: payroll, other_income_follows: payroll, baseline: ''}
  amortize:
    positional: []
    keywords: [m, moving, interest, growth, obligation, payroll, years, new_obligation, obligation_growth,
      scenario]
    defaults: {m: 16, moving: false, interest: 6.196, growth: 5.0, obligation: 100.0, payroll: 100.0,
      new_obligation: 0.0}
  earners:
    positional: [data]
    keywords: [year, claim_age, age, born, pay, benefit, scenario, change, reserve, alternative, fund,
      column, first_year, interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {claim_age: 65}
  explore:
    positional: [data]
    keywords: [port, no_browser, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {no_browser: false}
  ffr:
    positional: [data]
    keywords: [year, growth_window, scenario, change, reserve, alternative, fund, column, first_year,
      interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {growth_window: 1}
  fit_lee_carter:
    positional: [rates]
    keywords: []
    defaults: {}
  funding:
    positional: [table]
    keywords: [entry_age, retirement_age, population_growth, wage_growth, time_preference, interest, year,
      sex, column, scenario]
    defaults: {table: ilt, entry_age: 20, retirement_age: 65, population_growth: 1.0, wage_growth: 2.0,
      time_preference: 1.5, interest: 2.5}
  fundratio:
    positional: [data]
    keywords: [ratio, base, timing, n, scenario, change, reserve, alternative, fund, column, first_year,
      interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {ratio: 1.0, base: outgo, timing: 1.0}
  generations:
    positional: [data]
    keywords: [years, by_cohort, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {by_cohort: false}
  inspect:
    positional: [file]
    keywords: [data, table, year, sex, save, scenario, change, reserve, alternative, fund, column, first_year,
      interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {}
  leecarter:
    positional: []
    keywords: [male, female, start, end, max_age, column]
    defaults: {max_age: 99}
  levelrate:
    positional: [data]
    keywords: [m, n, start, end, moving, by_year, operation, scenario, change, reserve, alternative, fund,
      column, first_year, interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {m: 16, n: 1, moving: false, by_year: false, operation: false}
  lifetime:
    positional: [data]
    keywords: [year, claim_age, sex, discount, pay, scenario, change, reserve, alternative, fund, column,
      first_year, interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {claim_age: 65}
  list_bundled:
    positional: [what]
    keywords: [data]
    defaults: {}
  load_projection:
    positional: [data]
    keywords: [scenario, change, reserve, alternative, fund, column, first_year, interest, growth, other_income_follows,
      population, reform_model, mortality]
    defaults: {}
  plot:
    positional: []
    keywords: []
    defaults: {}
  policies:
    positional: [data]
    keywords: [year, growth_window, constant_dollars, by_year, scenario, change, reserve, alternative,
      fund, column, first_year, interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {growth_window: 1, constant_dollars: false, by_year: false}
  population:
    positional: [data]
    keywords: [end, every, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {every: 1}
  project:
    positional: [data]
    keywords: [constant_dollars, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {constant_dollars: false}
  reconcile:
    positional: [data]
    keywords: [scenario, change, reserve, alternative, fund, column, first_year, interest, growth, other_income_follows,
      population, reform_model, mortality]
    defaults: {}
  report:
    positional: [data]
    keywords: [output, paths, seed, progress, invocation, scenario, change, reserve, alternative, fund,
      column, first_year, interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {output: report.html, paths: 1000, seed: 2026, invocation: ''}
  reproduce:
    positional: [tables]
    keywords: [replace, figures]
    defaults: {}
  rollforward:
    positional: [data]
    keywords: [n, start, end, every, scenario, change, reserve, alternative, fund, column, first_year,
      interest, growth, other_income_follows, population, reform_model, mortality]
    defaults: {n: 1, every: 1}
  score:
    positional: [provisions]
    keywords: [all, by_year, data, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {all: false, by_year: false}
  sensitivity:
    positional: [data]
    keywords: [scenario, change, reserve, alternative, fund, column, first_year, interest, growth, other_income_follows,
      population, reform_model, mortality]
    defaults: {}
  simulate:
    positional: [data]
    keywords: [paths, seed, workers, year, growth_window, volatility, depletion, rises, reassess, solvent_share,
      fan, per_path, progress, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {paths: 1000, seed: 2026, growth_window: 5, volatility: 1.0, depletion: false, reassess: false,
      fan: false, per_path: false}
  solve:
    positional: [data]
    keywords: [start, year, target, steady, no_deficit, ramp, benefit_share, borrow, scenario, change,
      reserve, alternative, fund, column, first_year, interest, growth, other_income_follows, population,
      reform_model, mortality]
    defaults: {no_deficit: false, ramp: 1, benefit_share: 0.0, borrow: false}
  solvency:
    positional: [data]
    keywords: [years, start, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {}
  stepwise:
    positional: [data]
    keywords: [m, target, actual, benefit_tax, review, benefit_share, by_year, paths, seed, workers, volatility,
      per_path, progress, scenario, change, reserve, alternative, fund, column, first_year, interest,
      growth, other_income_follows, population, reform_model, mortality]
    defaults: {m: 12, target: 1.5, benefit_tax: true, review: true, by_year: false, seed: 2026, volatility: 1.0,
      per_path: false}
  valuation:
    positional: [data]
    keywords: [years, scenario, change, reserve, alternative, fund, column, first_year, interest, growth,
      other_income_follows, population, reform_model, mortality]
    defaults: {}
  variance:
    positional: [table]
    keywords: [age, interest, continuous, year, sex, column, scenario]
    defaults: {table: ilt, age: 65, interest: 6.0, continuous: false}
projection_attributes: [last_year, years, tax_on_benefits]
flags: {solvency: --data --years --start --scenario --change --reserve --alternative --fund --column --first-year
    --interest --growth --other-income-follows --population --reform-model --mortality --format --output
    --notes, valuation: --data --years --scenario --change --reserve --alternative --fund --column --first-year
    --interest --growth --other-income-follows --population --reform-model --mortality --format --output
    --notes, solve: --data --start --year --target --steady --no-deficit --ramp --benefit-share --borrow
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, project: --data --constant-dollars
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, ffr: --data --year --growth-window
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, policies: --data --year
    --growth-window --constant-dollars --by-year --scenario --change --reserve --alternative --fund --column
    --first-year --interest --growth --other-income-follows --population --reform-model --mortality --format
    --output --plot --notes, score: --all --by-year --data --scenario --change --reserve --alternative
    --fund --column --first-year --interest --growth --other-income-follows --population --reform-model
    --mortality --format --output --plot --notes, explore: --data --port --no-browser --scenario --change
    --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows --population
    --reform-model --mortality --format --output --notes, reconcile: --data --scenario --change --reserve
    --alternative --fund --column --first-year --interest --growth --other-income-follows --population
    --reform-model --mortality --format --output --plot --notes, report: --data --output --paths --seed
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality, earners: --data --year --claim-age --age --born --pay --benefit
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, lifetime: --data --year
    --claim-age --sex --discount --pay --scenario --change --reserve --alternative --fund --column --first-year
    --interest --growth --other-income-follows --population --reform-model --mortality --format --output
    --plot --notes, generations: --data --years --by-cohort --scenario --change --reserve --alternative
    --fund --column --first-year --interest --growth --other-income-follows --population --reform-model
    --mortality --format --output --plot --notes, rollforward: --data --n --start --end --every --scenario
    --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, levelrate: --data --m --n
    --start --end --moving --by-year --operation --scenario --change --reserve --alternative --fund --column
    --first-year --interest --growth --other-income-follows --population --reform-model --mortality --format
    --output --plot --notes --fixed, stepwise: --data --m --target --actual --benefit-tax --review --benefit-share
    --by-year --paths --seed --workers --volatility --per-path --scenario --change --reserve --alternative
    --fund --column --first-year --interest --growth --other-income-follows --population --reform-model
    --mortality --format --output --plot --notes --no-benefit-tax --no-review, fundratio: --data --ratio
    --base --timing --n --scenario --change --reserve --alternative --fund --column --first-year --interest
    --growth --other-income-follows --population --reform-model --mortality --format --output --notes,
  amortize: --m --moving --interest --growth --obligation --payroll --years --new-obligation --obligation-growth
    --scenario --format --output --notes --fixed, population: --data --end --every --scenario --change
    --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows --population
    --reform-model --mortality --format --output --plot --notes, sensitivity: --data --scenario --change
    --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows --population
    --reform-model --mortality --format --output --plot --notes, simulate: --data --paths --seed --workers
    --year --growth-window --volatility --depletion --rises --reassess --solvent-share --fan --per-path
    --scenario --change --reserve --alternative --fund --column --first-year --interest --growth --other-income-follows
    --population --reform-model --mortality --format --output --plot --notes, leecarter: --male --female
    --start --end --max-age --column --format --output --notes, variance: --table --age --interest --continuous
    --year --sex --column --scenario --format --output --plot --notes --discrete, funding: --table --entry-age
    --retirement-age --population-growth --wage-growth --time-preference --interest --year --sex --column
    --scenario --format --output --notes, reproduce: --replace --figures --format --output --notes --summary,
  inspect: --data --table --year --sex --save --scenario --change --reserve --alternative --fund --column
    --first-year --interest --growth --other-income-follows --population --reform-model --mortality --format
    --output --notes, list: --data --format --output --notes}
options: {solvency: years start reserve format, valuation: years reserve format, solve: start year target
    steady no_deficit ramp benefit_share borrow reserve format, project: constant_dollars reserve format,
  ffr: year growth_window reserve format, policies: year growth_window constant_dollars by_year reserve
    format, score: provisions all by_year reserve format, explore: port no_browser reserve format, reconcile: reserve
    format, report: paths seed reserve format, earners: year claim_age age born pay benefit reserve format,
  lifetime: year claim_age sex discount pay reserve format, generations: years by_cohort reserve format,
  rollforward: n start end every reserve format, levelrate: m n start end moving by_year operation reserve
    format, stepwise: m target actual benefit_tax review benefit_share by_year paths seed workers volatility
    per_path reserve format, fundratio: ratio base timing n reserve format, amortize: m moving interest
    growth obligation payroll years new_obligation obligation_growth format, population: end every reserve
    format, sensitivity: reserve format, simulate: paths seed workers year growth_window volatility depletion
    rises reassess solvent_share fan per_path reserve format, variance: table age interest continuous
    year sex format, funding: table entry_age retirement_age population_growth wage_growth time_preference
    interest year sex format, inspect: file table year sex reserve format}
columns: {project: year payroll income outgo interest reserve_start reserve_end income_rate cost_rate
    fund_ratio cost_share_of_gdp payable tax_base tax_rate benefit_tax gdp cpi deflator interest_rate
    tax_timing benefit_tax_timing base other_income_follows outgo_steps transfer_share equity_share equity_risk
    phasing_in, solvency: years income_rate cost_rate actuarial_balance unfunded_obligation depletion_year
    payable_at_depletion tax_increase benefit_cut end_year payable_at_end share_of_gdp years_in_debt base,
  ffr: measure tax_increase imbalance interest_rate outgo_growth payroll_growth tail_share tax_increase_lee_carter
    imbalance_lee_carter share_of_gdp first_debt_year years_in_debt years_in_debt_lee_carter, policies: policy
    tax_start tax_end final_reserve sustainable_tax increase_after first_debt_year years_in_debt, score: provision
    balance_change final_year_change shortfall_closed depletion_year actuarial_balance what years_in_debt
    scored_by interaction end_year ten_year_change final_year_closed, rollforward: year force_of_interest
    payroll outgo required_income required_rate required_reserve current_law_reserve tax_base next_outgo,
  levelrate: m start_year pv_income pv_payroll level_rate rate_change shortfall payroll_tax_rate pv_tax_base,
  stepwise: start_year end_year years reserve_start obligation pv_payroll cost_rate level_rate first_contribution
    interest_on_obligation covers_interest reserve_end ended_by years_in_debt, fundratio: year ratio reserve
    outgo keep_ratio change_ratio required_income required_rate reserve_at_ratio_n rollforward_reserve,
  amortize: year payroll new_obligation principal_start rate payment payment_at_year_end interest principal_end
    principal_end_constant longest_term limit_rate, population: year under_20 age_20_64 age_65_plus total
    dependency_ratio life_expectancy_0_male life_expectancy_0_female life_expectancy_65_male life_expectancy_65_female,
  sensitivity: assumption change phase_in_years actuarial_balance balance_change depletion_year end_year,
  simulate: measure p2.5 p10 p50 p90 p97.5 se_p2.5 se_p10 se_p50 se_p90 se_p97.5 never end_year, leecarter: age
    a_male a_female b_male b_female drift_male drift_female sd_male sd_female correlation, variance: age
    benefit mean variance_lifetime variance_survival life_expectancy expected_survival criterion_left
    criterion_right turning_age timing fractional_ages, funding: paygo_rate entry_age_rate paygo_taxes
    entry_age_taxes benefits case ordering meaning, reproduce hickman: table row column published computed
    status tolerance reason kind, list: kind name description source interpolated, levelrate --moving: m
    start_year pv_income pv_payroll level_rate rate_change shortfall required_rate payroll_tax_rate pv_tax_base,
  levelrate --by-year: year m start_year pv_income pv_payroll level_rate rate_change shortfall required_rate
    payroll_tax_rate pv_tax_base, levelrate --operation: year payroll contribution required_income excess
    supplementary_fund required_reserve total_reserve m start_year level_rate payroll_tax_rate tax_base,
  policies --by-year: policy year tax_rate reserve_end fund_ratio, stepwise --by-year: year start_year
    level_rate payroll outgo reserve_end lower_bound upper_bound corridor tax_base, variance --continuous: age
    benefit mean variance_lifetime variance_survival life_expectancy expected_survival criterion_left
    criterion_right turning_age timing fractional_ages, amortize --moving: year payroll new_obligation
    principal_start rate payment payment_at_year_end interest principal_end principal_end_constant longest_term
    limit_rate, score E2.1 C1.4: provision balance_change final_year_change shortfall_closed depletion_year
    actuarial_balance what years_in_debt scored_by interaction end_year ten_year_change final_year_closed,
  reproduce hickman --summary: table figures match misprint unavailable differs input comparison, rollforward --data tr1993 --data tr1994: data
    year force_of_interest payroll outgo required_income required_rate required_reserve current_law_reserve
    tax_base next_outgo, ffr --mortality lee-carter: measure tax_increase imbalance interest_rate outgo_growth
    payroll_growth tail_share share_of_gdp first_debt_year years_in_debt, simulate --paths 20 --depletion: tax_increase
    depletion_chance se p2.5 p10 p50 p90 p97.5, simulate --paths 20 --fan: year p2.5 p10 p50 p90 p97.5
    se_p2.5 se_p10 se_p50 se_p90 se_p97.5 depletion_chance, simulate --paths 20 --per-path: path actuarial_balance
    depletion_year flat_fund_ratio cost_rate solvency_rise end_year, simulate --paths 20 --reassess: policy
    tax_increase median_later_rise rise_needed rise_over_2 rise_over_5 cut_over_2 within_2 se never debt_chance,
  simulate --paths 20 --reassess --per-path: path current_law actuarial_balance flat_fund_ratio, simulate --paths 20 --solvent-share 90: solvent_share
    tax_increase se, solve: tax_increase benefit_cut tax_rate binding_year final_ratio lowest_ratio start_year
    end_year tax_increase_alone benefit_cut_alone first_debt_year years_in_debt share_of_gdp, earners: earner
    year scheduled payable reformed change replacement_rate replacement_rate_scheduled replacement_rate_payable
    reformed_payable replacement_rate_reformed_payable, inspect: column header unit first last note, inspect --table ilt: column
    header unit first last note, reconcile --scenario current-law --scenario low-fertility: step change
    actuarial_balance, stepwise --paths 20: year p2.5 p10 p50 p90 p97.5 depletion_chance, stepwise --paths 20 --per-path: path
    reviews largest_jump depletion_year end_year, 'score ''cola: {2027: -0.3}'' E2.1': provision balance_change
    final_year_change shortfall_closed depletion_year actuarial_balance what years_in_debt scored_by interaction
    end_year ten_year_change final_year_closed, lifetime: earner year sex taxes benefits ratio rate_of_return
    taxes_reformed benefits_reformed ratio_reformed rate_of_return_reformed benefits_payable ratio_payable
    rate_of_return_payable benefits_payable_reformed taxes_change benefits_change ratio_payable_reformed
    whole_tax_change, generations: group income cost net net_change net_current_law cut_short open_group_obligation
    closed_group_obligation other_income other_income_change, generations --by-cohort: group income cost
    net net_change net_current_law cut_short open_group_obligation closed_group_obligation other_income
    other_income_change, score E2.1 --by-year: provision year cost_rate_change income_rate_change balance_change
    amount, list levers: name what example works_on takes_who group title, list provisions: name what
    example sets, list countries: name what example, solvency --data jp2024: years income_rate cost_rate
    actuarial_balance unfunded_obligation depletion_year payable_at_depletion tax_increase benefit_cut
    end_year payable_at_end years_in_debt base, project --data jp2024: year payroll income outgo interest
    reserve_start reserve_end income_rate cost_rate fund_ratio payable tax_base tax_rate other_income
    deflator interest_rate tax_timing benefit_tax_timing base other_income_follows outgo_steps transfer_share
    equity_share equity_risk phasing_in, 'solve --change ''tax_rate: {2027: x}''': tax_increase benefit_cut
    tax_rate binding_year final_ratio lowest_ratio start_year end_year tax_increase_alone benefit_cut_alone
    first_debt_year years_in_debt share_of_gdp setting value best_value, stepwise --benefit-share 50: start_year
    end_year years reserve_start obligation pv_payroll cost_rate level_rate first_contribution interest_on_obligation
    covers_interest reserve_end ended_by years_in_debt benefit_level, stepwise --benefit-share 50 --by-year: year
    start_year level_rate payroll outgo reserve_end lower_bound upper_bound corridor tax_base benefit_level,
  stepwise --benefit-share 50 --paths 20: year p2.5 p10 p50 p90 p97.5 depletion_chance benefit_p2.5 benefit_p10
    benefit_p50 benefit_p90 benefit_p97.5, stepwise --benefit-share 50 --paths 20 --per-path: path reviews
    largest_jump depletion_year end_year largest_cut lowest_benefit_level, 'simulate --paths 20 --per-path --change ''longevity_indexing: {start: 2030}''': path
    actuarial_balance depletion_year flat_fund_ratio cost_rate solvency_rise end_year benefit_level, 'simulate --paths 20 --fan --change ''longevity_indexing: {start: 2030}''': year
    p2.5 p10 p50 p90 p97.5 se_p2.5 se_p10 se_p50 se_p90 se_p97.5 depletion_chance, generations --data jp2024: group
    income cost net net_change net_current_law cut_short open_group_obligation closed_group_obligation
    other_income other_income_change, valuation: indicator value year, earners --born 1985 --pay 60000: age
    year monthly_scheduled monthly_payable monthly_reformed monthly_reformed_payable}
bundled:
  projection: [tr2026, tr1994, tr1993, jp2024]
  life table: [ilt, sult, us2023, us2023-male, us2023-female]
  population: [us2026, us2026-low, us2026-high, jp2024, jp2024-flat]
  reform model: [us2026, us2026-low, us2026-high]
  scenario: [benefit-cut, current-law, example-benefits, example-flat-benefit, example-high-incomes, example-mixed,
    example-targeted-cuts, example-taxes, lee-yamagata, low-fertility, nesbitt-table-2.1.2, nesbitt-table-3.2.1,
    nesbitt-table-3.3.1, nesbitt-table-3.4.1, nesbitt-table-3.5.1, package, tax-rise]
provisions: [A2, A3, A6, B1.2, B2.1, B4.2, B5.2, B7.2, B7.5, C1.2, C1.3, C1.4, E1.4, E1.10, E2.1, E2.2,
  E2.5, E2.17, E3.1, F1, F3, H2, H6, F4, F7, F9, H5, H9]
tables: [nesbitt-1995 2.1.1, nesbitt-1995 2.1.2, nesbitt-1995 3.2.1, nesbitt-1995 3.2.2, nesbitt-1995
    3.3.1, nesbitt-1995 3.3.2, nesbitt-1995 3.4.1, nesbitt-1995 3.5.1, nesbitt-1995 text, nesbitt-clark-1997
    1.1, trowbridge-1991 commentary, lee-yamagata-2000 1, lee-yamagata-2000 2, lee-yamagata-2000 3, lee-yamagata-2000
    4, lee-yamagata-2000 text, hickman cases, trustees-2026 summary, trustees-2026 provisions, trustees-2026
    population, trustees-2026 simulation, trustees-2026 levers, trustees-2026 more-levers, trustees-2025
    sensitivity, trustees-2014 sensitivity, ssa-accounts moneys-worth, ssa-accounts statement, life-tables
    ilt, life-tables sult, other-scores bills]
