# Every amount that has a column of its own. The views and the Python package both read this list.
#   rubric: its code in the Belgian annual accounts
#   blank: what an empty cell under that code means
#     zero        Nil. If a table has no such column, the amount is unknown.
#     minor       Nil, even if a table has no such column. These are small adjustments to a sum.
#     unstated    Unknown. A filer may leave it out, or another amount stands for it.
#     supplement  Unknown. It is no part of the accounts and often comes from another file, so it is kept in
#                 filing_extras, where loading it replaces no filing.
# The order is that of the table `statements`, so a new item goes after the last of those. The flagship's inputs come
# first, since PostgreSQL unpacks a row only as far as the last column that a query reads.
models:
  - name: int_items
    description: Each current filing with its items, nil as 0 and unknown as NULL.
    config:
      meta:
        items:
          total_assets: {rubric: "20/58", blank: unstated, description: Total assets}
          total_equity_and_liabilities: {rubric: "10/49", blank: unstated, description: Total of equity and liabilities}
          current_assets:
            {rubric: "29/58", blank: zero, description: "Current assets, including receivables after one year"}
          long_term_receivables: {rubric: "29", blank: minor, description: Receivables after more than one year}
          cash_at_bank: {rubric: "54/58", blank: zero, description: Cash at bank and in hand}
          current_investments: {rubric: "50/53", blank: minor, description: Current investments}
          current_liabilities: {rubric: "42/48", blank: zero, description: Debts due within one year}
          accrued_charges: {rubric: "492/3", blank: minor, description: Accrued charges and deferred income}
          equity: {rubric: "10/15", blank: zero, description: Equity}
          provisions: {rubric: "16", blank: zero, description: Provisions and deferred taxes}
          amounts_payable: {rubric: "17/49", blank: zero, description: "All debts, including accrued charges"}
          total_liabilities: {blank: unstated, description: Provisions and all debts (16 + 17/49)}
          operating_result: {rubric: "9901", blank: zero, description: Operating profit or loss}
          non_recurring_operating_income: {rubric: "76A", blank: minor, description: Non-recurring operating income}
          non_recurring_operating_charges: {rubric: "66A", blank: minor, description: Non-recurring operating charges}
          depreciation: {rubric: "630", blank: zero, description: Depreciation and amortisation}
          write_downs: {rubric: "631/4", blank: minor, description: Write-downs of stocks and trade receivables}
          provisions_charged: {rubric: "635/8", blank: minor, description: Provisions for risks and charges}
          provisions_charged_before_2016:
            {rubric: "635/7", blank: minor, description: "Provisions for risks and charges, on forms before 2016"}
          net_income: {rubric: "9904", blank: zero, description: Profit or loss for the year}
          interest_expense: {rubric: "650", blank: zero, description: Interest and other debt charges}
          financial_charges: {rubric: "65", blank: zero, description: Recurring financial charges}
          total_financial_charges:
            {rubric: "65/66B", blank: zero, description: Recurring and non-recurring financial charges}
          distributed_profit: {rubric: "694/7", blank: zero, description: Profit to be distributed}
          distributed_profit_before_2016:
            {rubric: "694/6", blank: zero, description: "Profit to be distributed, on forms before 2016"}
          dividends: {rubric: "694", blank: zero, description: Dividends}
          directors_share: {rubric: "695", blank: zero, description: Profit paid to directors}
          employees_share:
            {rubric: "696", blank: zero, description: Profit paid to employees (to other beneficiaries before 2016)}
          other_beneficiaries_share: {rubric: "697", blank: zero, description: Profit paid to other beneficiaries}
          intangibles_depreciation:
            {rubric: "8079", blank: minor, description: Depreciation recorded on intangible fixed assets}
          tangibles_depreciation:
            {rubric: "8279", blank: minor, description: Depreciation recorded on tangible fixed assets}
          financial_assets_write_downs:
            {rubric: "8475", blank: minor, description: Write-downs recorded on financial fixed assets}
          intangibles_write_backs:
            {rubric: "8089", blank: minor, description: Depreciation written back on intangible fixed assets}
          tangibles_write_backs:
            {rubric: "8289", blank: minor, description: Depreciation written back on tangible fixed assets}
          financial_assets_write_backs:
            {rubric: "8485", blank: minor, description: Write-downs written back on financial fixed assets}
          financial_provisions: {rubric: "656", blank: minor, description: "Provisions of a financial nature, net"}
          capital_subsidies: {rubric: "9125", blank: minor, description: Capital subsidies taken to income}
          deferred_taxes_released: {rubric: "780", blank: minor, description: Transfer from deferred taxes}
          deferred_taxes_charged: {rubric: "680", blank: minor, description: Transfer to deferred taxes}
          loan_cost_amortisation: {rubric: "6501", blank: minor, description: Amortisation of loan issue costs}
          current_assets_write_downs:
            {rubric: "651", blank: minor, description: Write-downs of current assets other than stocks and trade receivables}
          financial_provisions_made: {rubric: "6560", blank: minor, description: Provisions of a financial nature made}
          financial_provisions_used:
            {rubric: "6561", blank: minor, description: Provisions of a financial nature used or written back}
          exceptional_depreciation: {rubric: "660", blank: minor, description: Non-recurring depreciation}
          exceptional_write_downs: {rubric: "661", blank: minor, description: Write-downs of financial fixed assets}
          exceptional_provisions:
            {rubric: "662", blank: minor, description: Provisions for exceptional risks and charges}
          exceptional_operating_provisions:
            {rubric: "6620", blank: minor, description: Provisions for exceptional operating risks}
          exceptional_financial_provisions:
            {rubric: "6621", blank: minor, description: Provisions for exceptional financial risks}
          disposal_losses: {rubric: "663", blank: minor, description: Losses on the disposal of fixed assets}
          operating_disposal_losses:
            {rubric: "6630", blank: minor, description: Losses on the disposal of intangible and tangible fixed assets}
          financial_disposal_losses:
            {rubric: "6631", blank: minor, description: Losses on the disposal of financial fixed assets}
          depreciation_reversed: {rubric: "760", blank: minor, description: Write-back of depreciation}
          write_downs_reversed:
            {rubric: "761", blank: minor, description: Write-back of write-downs of financial fixed assets}
          provisions_reversed:
            {rubric: "762", blank: minor, description: Write-back of provisions for exceptional risks and charges}
          operating_provisions_reversed:
            {rubric: "7620", blank: minor, description: Write-back of provisions for exceptional operating risks}
          financial_provisions_reversed:
            {rubric: "7621", blank: minor, description: Write-back of provisions for exceptional financial risks}
          interest_subsidies: {rubric: "9126", blank: minor, description: Interest subsidies taken to income}
          discount_charges: {rubric: "653", blank: minor, description: Discount charged on negotiated receivables}
          current_year_taxes: {rubric: "9134", blank: zero, description: Income taxes on the result of the year}
          income_taxes:
            {rubric: "67/77", blank: zero, description: "Income taxes, including adjustments to earlier years"}
          capital: {rubric: "100", blank: zero, description: Issued capital}
          reserves: {rubric: "13", blank: zero, description: Reserves}
          accumulated_profit: {rubric: "14", blank: zero, description: Profit or loss carried forward}
          retained_earnings: {blank: unstated, description: Reserves and profit carried forward (13 + 14)}
          long_term_debt: {rubric: "17", blank: zero, description: Debts due after one year}
          long_term_financial_debt: {rubric: "170/4", blank: zero, description: Financial debts due after one year}
          long_term_bank_and_lease_debt:
            {rubric: "172/3", blank: zero, description: Bank and leasing debts due after one year}
          long_term_bank_debt: {rubric: "173", blank: zero, description: Bank debts due after one year}
          current_portion_of_debt:
            {rubric: "42", blank: zero, description: Long-term debts that fall due within the year}
          current_portion_of_leases:
            {rubric: "8831", blank: minor, description: Leasing debts that fall due within the year}
          short_term_financial_debt: {rubric: "43", blank: zero, description: Financial debts due within one year}
          short_term_bank_debt: {rubric: "430/8", blank: zero, description: Bank debts due within one year}
          tax_and_payroll_debt: {rubric: "45", blank: zero, description: "Taxes, wages and social security payable"}
          overdue_taxes: {rubric: "9072", blank: zero, description: Overdue taxes}
          overdue_social_security: {rubric: "9076", blank: zero, description: Overdue social security contributions}
          state_guaranteed_debt:
            {rubric: "9061", blank: zero, description: Debts guaranteed by Belgian public authorities}
          secured_debt: {rubric: "9062", blank: zero, description: Debts secured on the company's assets}
          group_loans:
            {blank: supplement, description: "Loans from the group and from shareholders, included in the debts"}
          fixed_assets: {rubric: "21/28", blank: zero, description: Fixed assets}
          inventories: {rubric: "3", blank: zero, description: Stocks and contracts in progress}
          work_in_progress: {rubric: "32", blank: zero, description: Work in progress}
          finished_goods: {rubric: "33", blank: zero, description: Finished goods}
          contracts_in_progress: {rubric: "37", blank: zero, description: Contracts in progress}
          receivables: {rubric: "40/41", blank: zero, description: Receivables within one year}
          other_current_investments:
            {rubric: "51/53", blank: zero, description: Current investments other than own shares}
          own_shares: {rubric: "8721", blank: minor, description: Own shares held}
          deferred_charges: {rubric: "490/1", blank: minor, description: Deferred charges and accrued income}
          revenue: {rubric: "70", blank: unstated, description: Turnover}
          stock_change:
            {rubric: "71", blank: minor, description: Change in stocks of work in progress and finished goods}
          own_work_capitalised: {rubric: "72", blank: minor, description: Own work capitalised}
          other_operating_income: {rubric: "74", blank: minor, description: Other operating income}
          operating_subsidies: {rubric: "740", blank: minor, description: Operating subsidies}
          operating_income:
            {rubric: "70/76A", blank: zero, description: "All operating revenue, including non-recurring"}
          operating_income_before_2016:
            {rubric: "70/74", blank: zero, description: "All operating revenue, on forms before 2016"}
          gross_margin:
            {rubric: "9900", blank: unstated, description: Gross operating margin of the abbreviated and micro formats}
          purchases: {rubric: "60", blank: zero, description: "Raw materials, consumables and goods for resale"}
          services: {rubric: "61", blank: zero, description: Services and other goods}
          purchases_and_services:
            {rubric: "60/61", blank: unstated, description: "Purchases and services, of the abbreviated and micro formats"}
          staff_costs: {rubric: "62", blank: zero, description: "Wages, social security and pensions"}
          employees: {rubric: "9087", blank: zero, description: Average staff in full-time equivalents}
          profit_before_tax: {rubric: "9903", blank: zero, description: Profit or loss before taxes}
          cost_of_goods_sold: {blank: unstated, description: Cost of goods sold}
          gross_profit: {blank: unstated, description: Revenue less the cost of goods sold}
          operating_expenses:
            {blank: unstated, description: "Operating expenses, including the cost of goods sold and before depreciation"}
          ebit: {blank: unstated, description: Earnings before interest and taxes}
          ebitda: {blank: unstated, description: "Earnings before interest, taxes, depreciation and amortisation"}
          market_value_of_equity: {blank: supplement, description: Market value of the shares}
          intangibles_acquired: {rubric: "8029", blank: zero, description: Intangible fixed assets acquired}
          tangibles_acquired: {rubric: "8169", blank: zero, description: Tangible fixed assets acquired}
          financial_assets_acquired: {rubric: "8365", blank: zero, description: Financial fixed assets acquired}
          intangibles_disposed:
            {rubric: "8039", blank: minor, description: "Intangible fixed assets disposed of, at cost"}
          tangibles_disposed: {rubric: "8179", blank: minor, description: "Tangible fixed assets disposed of, at cost"}
          financial_assets_disposed:
            {rubric: "8375", blank: minor, description: "Financial fixed assets disposed of, at cost"}
          tangibles_revaluations_acquired:
            {rubric: "8229", blank: minor, description: Revaluations of tangible fixed assets acquired from third parties}
          financial_revaluations_acquired:
            {rubric: "8425", blank: minor, description: Revaluations of financial fixed assets acquired from third parties}
          tangibles_revaluations_cancelled:
            {rubric: "8239", blank: minor, description: Revaluations of tangible fixed assets cancelled}
          financial_revaluations_cancelled:
            {rubric: "8435", blank: minor, description: Revaluations of financial fixed assets cancelled}
          intangibles_depreciation_acquired:
            {rubric: "8099", blank: minor, description: Depreciation on intangible fixed assets acquired from third parties}
          tangibles_depreciation_acquired:
            {rubric: "8299", blank: minor, description: Depreciation on tangible fixed assets acquired from third parties}
          financial_write_downs_acquired:
            {rubric: "8495", blank: minor, description: Write-downs on financial fixed assets acquired from third parties}
          intangibles_depreciation_cancelled:
            {rubric: "8109", blank: minor, description: Depreciation on intangible fixed assets cancelled on disposal}
          tangibles_depreciation_cancelled:
            {rubric: "8309", blank: minor, description: Depreciation on tangible fixed assets cancelled on disposal}
          financial_write_downs_cancelled:
            {rubric: "8505", blank: minor, description: Write-downs on financial fixed assets cancelled on disposal}
          uncalled_amounts_change:
            {rubric: "8545", blank: minor, description: Change in uncalled amounts on financial fixed assets}
          formation_expenses: {rubric: "20", blank: minor, description: Formation expenses}
          intangible_assets: {rubric: "21", blank: minor, description: Intangible fixed assets}
          tangible_assets: {rubric: "22/27", blank: zero, description: Tangible fixed assets}
          trade_payables: {rubric: "44", blank: zero, description: Trade debts due within one year}
          advances_received: {rubric: "46", blank: minor, description: Advances received on contracts in progress}
          affiliate_receivables: {rubric: "9291", blank: zero, description: Receivables from affiliated companies}
          affiliate_guarantees:
            {rubric: "9381", blank: minor, description: "Guarantees given for affiliated companies, in the full format"}
          affiliate_commitments:
            {rubric: "9401", blank: minor, description: "Other commitments to affiliated companies, in the full format"}
          affiliate_guarantees_small:
            {rubric: "9294", blank: minor, description: "Guarantees given for affiliated companies, in the small formats"}
          affiliate_commitments_small:
            {rubric: "9295", blank: minor, description: "Other commitments to affiliated companies, in the small formats"}
