"""Instances with known answers. `published` is the source's figure.

`optimum` comes from trying every k up to a bound. Sources:

- The first four: LarrySnyder/stockpyl at 0bae176, tests/test_eoq.py (answers) and
  src/stockpyl/aux_files/stockpyl_instances_metadata.rst (data).
- rossetti_four_skus: rossetti/RossettiInventoryBookCode at c30e637, ChapterExamplesTest.kt.
- cran_inventorymodel_EOQcoo: cran/Inventorymodel, man/EOQcoo.Rd.
- axsater_7_2: athmig59/AMInventory at 45e3f08, R/JRiter.R (data only).
- six_items_with_budget: a common example in this literature, not checked against a paper.
"""

INSTANCES = {
    "silver_1976": {
        "S": 10,
        "D": [1736, 656, 558, 170, 142],
        "h": [0.2, 0.2, 0.2, 0.2, 0.2],
        "s": [1.87, 5.27, 7.94, 8.19, 8.87],
        "published": {
            "method": "SILVER",
            "T": 0.2813771490671472,
            "k": [1, 1, 1, 3, 3],
            "cost": 218.68632025498687,
        },
        "optimum": {"T": 0.24555758968719596, "k": [1, 1, 2, 3, 3], "cost": 218.2515857139798},
    },
    "silver_pyke_peterson_p428": {
        "S": 40,
        "D": [86000, 12500, 1400, 3000],
        "h": [0.24, 0.24, 0.24, 0.24],
        "s": [15, 15, 15, 15],
        "published": {
            "method": "SILVER",
            "T": 0.07617340262784976,
            "k": [1, 1, 4, 3],
            "cost": 2067.650840930354,
        },
        "optimum": {"T": 0.07617340262784976, "k": [1, 1, 4, 3], "cost": 2067.650840930354},
    },
    "scmo_example": {
        "S": 600,
        "D": [1, 1, 1],
        "h": [160, 20, 50],
        "s": [120, 840, 300],
        "published": {
            "method": "SILVER",
            "T": 3.103164454170876,
            "k": [1, 3, 1],
            "cost": 837.8544026261366,
        },
        "optimum": {"T": 3.103164454170876, "k": [1, 3, 1], "cost": 837.8544026261366},
    },
    "scmo_hw1": {
        "S": 20000,
        "D": [1780, 445, 920, 175],
        "h": [1000, 900, 1200, 1000],
        "s": [36000, 46000, 34000, 38000],
        "published": {
            "method": "SILVER",
            "T": 0.24433405218634363,
            "k": [1, 2, 1, 3],
            "cost": 1028646.3597045067,
        },
        "optimum": {"T": 0.24433405218634363, "k": [1, 2, 1, 3], "cost": 1028646.3597045067},
    },
    "rossetti_four_skus": {
        "S": 400,
        "D": [8000, 800, 200, 40],
        "h": [5, 5, 2, 1],
        "s": [25, 20, 15, 15],
        "published": {
            "method": "integer multiples",
            "T": 0.14214246575342465,
            "k": [1, 1, 2, 6],
            "cost": 6402.06,
        },
        "optimum": {"T": 0.14214169999490744, "k": [1, 1, 2, 6], "cost": 6402.062167770631},
    },
    "cran_inventorymodel_EOQcoo": {
        "S": 600,
        "D": [500, 300, 400],
        "h": [9.6, 11, 10],
        "s": [0, 0, 0],
        "published": {
            "method": "COMMON",
            "T": 0.31491840000000004,
            "k": [1, 1, 1],
            "cost": 3810.512,
        },
        "optimum": {"T": 0.3149183286488868, "k": [1, 1, 1], "cost": 3810.5117766515305},
    },
    "axsater_7_2": {
        "S": 300,
        "D": [5000, 1000, 700, 100],
        "h": [10, 10, 10, 10],
        "s": [50, 50, 50, 50],
        "optimum": {"T": 0.11547005383792515, "k": [1, 1, 1, 3], "cost": 8082.90376865476},
    },
    "six_items_with_budget": {
        "S": 200,
        "D": [10000, 5000, 3000, 1000, 600, 200],
        "h": [1, 1, 1, 1, 1, 1],
        "s": [45, 46, 47, 44, 45, 47],
        "b": [6.25, 6.25, 6.25, 6.25, 6.25, 6.25],
        "B": 25000,
        "optimum": {"T": 0.18181818181818182, "k": [1, 1, 1, 2, 2, 4], "cost": 4168.375},
    },
}
