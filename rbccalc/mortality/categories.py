"""The model's dimensions: each code, in array order, with the name that people read."""

SEXES = {"male": "Male", "female": "Female"}
CLASSES = {
    "super-preferred": "Super-preferred non-smoker",
    "preferred": "Preferred non-smoker",
    "residual": "Residual non-smoker",
    "preferred-smoker": "Preferred smoker",
    "residual-smoker": "Residual smoker",
}
PRODUCTS = {
    "term10": "10-year term",
    "term20": "20-year term",
    "whole": "Whole life",
    "ul": "Universal life",
    "group": "Group life",
}
INDIVIDUAL_PRODUCTS = ("term10", "term20", "whole", "ul")
LEVEL_TERM_YEARS = {"term10": 10, "term20": 20}
GROUP = list(PRODUCTS).index("group")
OLDEST_AGE = 120
LONGEST_HORIZON = 30

BLOCKS = {
    "individual": "Individual life",
    "group": "Group life",
    "combined": "Individual and group life together",
}
SIZES = {"small": "Small", "medium": "Medium", "large": "Large"}
RISKS = {
    "volatility": "Volatility",
    "level": "Level",
    "trend": "Trend",
    "catastrophe": "Catastrophe",
}
