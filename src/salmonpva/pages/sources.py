"""The works that the methods cite."""

FALCY = (
    "Falcy, M. (2018). Spring Chinook Status Assessment: McKenzie, Clackamas, and Sandy River "
    "Populations. Oregon Department of Fish and Wildlife."
)
CHILCOTE = (
    "Chilcote, M. (2007). Conservation Assessment and Planning Model (CAPM). Appendix E of "
    "Viability Status of Oregon Salmon and Steelhead Populations in the Willamette and Lower "
    "Columbia Basins. Oregon Department of Fish and Wildlife."
)
COHO = "Fishery Risk Assessment (2010). Appendix E, lower Columbia coho."
MAINE = (
    "Gulf of Maine Atlantic salmon critical habitat procedures (2008 draft). Appendix B, which "
    "applies the method of Dennis et al. (1991)."
)
LIFE_CYCLES = "Wheaton, J. and Bouwes, N. Life-cycle models. Lecture in WATS 6900, Ecohydraulics."
NOAA = "NOAA Northwest Fisheries Science Center. NWCTrends, the software of its viability reviews."
REAL_RUNS = (
    "The priors were learned from Fisheries and Oceans Canada's New Salmon Escapement Database and"
    " British Columbia's steelhead counts, as collated by the Pacific Salmon Foundation, and from"
    " ORE DiaPFC's French rivers."
)
BROOD_TABLES = (
    "The prior of productivity was learned from agencies' brood tables, as compiled by Connors et"
    " al. (2020, doi:10.1139/cjfas-2019-0422) and in the repository"
    " DanOvando/salmon-forecast-paper."
)
