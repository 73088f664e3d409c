"""One small life table, in each publisher's shape."""

from tests.helpers.builders import xls, xlsx

SOA = "Table Name:,A – table\nScaling Factor:,0\n\n"
SELECT = "Table # ,1\nRow\\Column,1,2\n60,0.01,0.02\n61,0.03,0.04\n\n"
ULTIMATE = "Table # ,2\nRow\\Column,1,\n60,0.2,\n61,0.5,\n62,1,\n"
FORMS = {
    "qx": ("age,qx\n60,0.2\n61,0.5\n62,1\n", {}),
    "lx": ("Age;l(x);L(x)\n60;1000;900\n61;800;600\n62;400;200\n63;0;0\n", {}),
    "mx": (f"x,mx\n60,{2 / 9}\n61,{2 / 3}\n62,2\n", {}),
    "per 1000": ("age,1000 qx\n62,1000\n61,500\n60,200\n", {}),
    "percent": ("age,qx\n60,20%\n61,50%\n62,100%\n", {}),
    "across": ("age,60,61,62\nqx,0.2,0.5,1\n", {}),
    "sex columns": ("age,Male,Female qx\n60,0.3,0.2\n61,0.6,0.5\n62,1,1\n", {"sex": "female"}),
    "sex rows": ("sex,age,qx\nM,60,1\nF,60,0.2\nF,61,0.5\nF,62,1\n", {"sex": "f"}),
    "ssa": (
        "Title\n,,,o\nYear,x,q(x),e(x)\n1900,60,1,1\n1901,60,0.2,1\n1901,61,0.5,1\n1901,62,1,1\n",
        {"year": 1901},
    ),
    "hmd": (
        "Life tables (period 1x1), Females\tLast modified\n\n Year  Age  qx\n 1933  60  0.2\n "
        "1933  61  0.5\n 1933  62+  1.0\n",
        {},
    ),
    "nchs": (
        xlsx(
            {
                "Table 1": [
                    ["Table 1"],
                    ["Age (years)", "Probability of dying between ages x and x + 1"],
                    ["", "qx"],
                    ["60–61", 0.2],
                    ["61–62", 0.5],
                    ["62 and older", 1],
                    ["SOURCE: NCHS."],
                ]
            }
        ),
        {},
    ),
    "sexes side by side": (
        "Males,,,Females,\nage,qx,,age,qx\n60,0.3,,60,0.2\n61,0.6,,61,0.5\n62,1,,62,1\n",
        {"sex": "female"},
    ),
    "units under symbols": (
        xls(
            [
                ["", "Males", "", "Females", ""],
                ["", "lx", "qx", "lx", "qx"],
                ["Age", "no.", "rate", "no.", "rate"],
                [60, 10, 0.2, 9, 0.1],
                [61, 8, 0.5, 8, 0.1],
                [62, 4, 1, 7, 1],
            ],
            merged=[(0, 1, 2), (0, 3, 4)],
        ),
        {"sex": "male"},
    ),
    "years down": ("Year,60,61,62\n2000,0.9,0.9,1\n2001,0.2,0.5,1\n", {"year": 2001}),
    "years across": (
        "Women\nAge,2000,2010\n60,0.9,0.2\n61,0.9,0.5\n62,1,1\n",
        {"year": 2010, "sex": "f"},
    ),
    "ages across, a blank row": ("Year,60,61,62\n,,,\n2010,0.2,0.5,1\n", {}),
    "death rates": (
        "Nowhere,Death rates per "
        f"1000\nAge,Male,Female\n60,9,{2000 / 9}\n61,9,{2000 / 3}\n62,9,2000\n",
        {"sex": "f"},
    ),
    "ages with words": ("age,qx\n60 ans,0.2\n61歳,0.5\n62 Jahre und älter,0.7\n", {}),
    "central scenario": ("Central scenario\nAge,Male\n60,0.2\n61,0.5\n62,1\n", {}),
    "soa": ((SOA + ULTIMATE).encode("cp1252"), {}),
    "soa select": (SOA + SELECT + ULTIMATE, {}),
}
