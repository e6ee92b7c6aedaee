"""The project's net present value: after tax, without credits, and with the land's best after-use."""

from collections.abc import Iterator

from fluxledger_schemas.eligibility import DiscountedYear, InvestmentAnalysis
from fluxledger_schemas.methodologies.workings import AfterUse, CashFlow, Investment


def analyse_investment(investment: Investment) -> InvestmentAnalysis:
    after_use = max(
        (use for use in investment.after_uses if use.revenue > 0),
        key=lambda use: (use.revenue * use.years, -use.earliest_year, -use.years),
        default=None,
    )
    years = list(_discounted_years(investment, after_use))
    return InvestmentAnalysis(
        currency=investment.currency,
        discount_rate_pct=investment.discount_rate_pct,
        tax_rate_pct=investment.tax_rate_pct,
        after_uses=investment.after_uses,
        after_use=after_use,
        years=years,
        npv=sum(year.present_value for year in years),
    )


def _discounted_years(investment: Investment, after_use: AfterUse | None) -> Iterator[DiscountedYear]:
    """Losses are carried forward without limit. That raises the value, so it never helps the project."""
    flows = {flow.year: flow for flow in investment.cash_flows}
    land = _land_revenue(after_use)
    first_year, last_year = min(flows | land), max(flows | land)
    depreciation = _depreciation(investment, last_year)
    losses = 0.0
    for year in range(first_year, last_year + 1):
        flow = flows.get(year) or CashFlow.model_construct(year=year)
        surplus = flow.revenue + land.get(year, 0.0) - flow.costs
        profit = surplus - depreciation.get(year, 0.0) - losses
        taxable, losses = max(0.0, profit), max(0.0, -profit)
        tax = taxable * investment.tax_rate_pct / 100
        net = surplus - flow.investment - tax
        discount_factor = (1 + investment.discount_rate_pct / 100) ** (first_year - year)
        yield DiscountedYear(
            **dict(flow),
            after_use_revenue=land.get(year, 0.0),
            depreciation=depreciation.get(year, 0.0),
            taxable_profit=taxable,
            tax=tax,
            net_cash_flow=net,
            discount_factor=discount_factor,
            present_value=net * discount_factor,
        )


def _land_revenue(use: AfterUse | None) -> dict[int, float]:
    return {use.earliest_year + offset: use.revenue for offset in range(use.years)} if use else {}


def _depreciation(investment: Investment, last_year: int) -> dict[int, float]:
    """Straight-line from the year of spending; what remains at the end is written off in the last year."""
    by_year: dict[int, float] = {}
    for flow in investment.cash_flows:
        for offset in range(investment.depreciation_years):
            year = min(flow.year + offset, last_year)
            by_year[year] = by_year.get(year, 0.0) + flow.investment / investment.depreciation_years
    return by_year
