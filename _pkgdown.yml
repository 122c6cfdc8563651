template:
  bootstrap: 5

articles:
  - title: Manual
    navbar: ~
    contents: [hact, paper, preferences, policy, households, pensions, dynamics, hank, two-assets, estimation, methods]

reference:
  - title: Overview
    contents: [hact-package]
  - title: Describe an economy
    contents:
      [ha_model, epstein_zin, income_poisson, income_ar1, income_product, wealth_grid,
       hours_separable, other_income, risky_asset, perpetual_youth, life_cycle, illiquid_asset,
       ha_population, aiyagari,
       government, custom_market, market_equations, update.hact_model]
  - title: Solve it
    contents: [solve_equilibrium, solve_hjb, solve_fpk, solver_control, households]
  - title: Judge the answer
    contents: [glance.hact_result, refine, accounts, asset_curves, iterates, barriers]
  - title: Use it
    contents:
      [plot.hact_result, side_by_side,
       summary.hact_hjb, predict.hact_hjb, inequality, by_age, hand_to_mouth,
       mpc, welfare, social_welfare,
       simulate.hact_equilibrium, calibrate_equilibrium, sweep_equilibrium]
  - title: Dynamics
    contents: [solve_transition, impulse_response, sequence_jacobian, split_response]
  - title: Aggregate risk
    contents:
      [shock_ar1, aggregate_risk, moments, simulate.hact_risk, logLik.hact_risk, estimate_economy]
