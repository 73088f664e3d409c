"""The one list of changes. The reader, `list levers`, the manual and `explore` all draw on it."""

from . import ages, benefits, demographic, flows, fund, incomes, indexing, levelling, maximum
from .change import Change

_ALL: tuple[type[Change], ...] = (
    flows.TaxRate,
    maximum.TaxAboveMaximum,
    maximum.TaxableShare,
    maximum.TaxableMaximum,
    incomes.InvestmentTax,
    flows.TaxOnBenefits,
    flows.Transfer,
    flows.Benefits,
    benefits.Cola,
    levelling.ColaCap,
    benefits.NewBenefits,
    benefits.OldAgeBenefits,
    benefits.FlatIncrease,
    benefits.NewFormula,
    levelling.FlatBenefit,
    incomes.MeansTest,
    indexing.PriceIndexing,
    indexing.LongevityIndexing,
    demographic.DemographicIndexing,
    benefits.ComputationYears,
    ages.RetirementAge,
    ages.EarliestAge,
    ages.LatestAge,
    ages.PensionAge,
    fund.Interest,
    fund.Equities,
    fund.Reallocate,
)
CHANGES = {change.key: change for change in _ALL}
