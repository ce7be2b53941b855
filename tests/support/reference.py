"""Data and certified results that estimators are tested against, where no dependency ships them."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

# NIST's Statistical Reference Datasets for nonlinear regression, which are in the public domain.
# The Rat data are from Ratkowsky, Nonlinear Regression Modeling (1983); DanWood is from Daniel and
# Wood, Fitting Equations to Data (1980).
_NIST = {
    "Rat42": {
        "x": "9 14 21 28 42 57 63 70 79",
        "y": "8.93 10.8 18.59 22.33 39.35 56.11 61.73 64.62 67.08",
        "starts": "100 1 0.1 75 2.5 0.07",
        "values": "72.462237576 2.6180768402 0.067359200066",
        "errors": "1.7340283401 0.088295217536 0.0034465663377",
        "squares": "8.0565229338",
    },
    "Rat43": {
        "x": "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15",
        "y": """
            16.08 33.83 65.8 97.2 191.55 326.2 386.87 520.53 590.03 651.92 724.93 699.56 689.96
            637.56 717.41
        """,
        "starts": "100 10 1 1 700 5 0.75 1.3",
        "values": "699.6415127 5.2771253025 0.75962938329 1.2792483859",
        "errors": "16.302297817 2.0828735829 0.19566123451 0.68761936385",
        "squares": "8786.404908",
    },
    "DanWood": {
        "x": "1.309 1.471 1.49 1.565 1.611 1.68",
        "y": "2.138 3.421 3.597 4.34 4.882 5.66",
        "starts": "1 5 0.7 4",
        "values": "0.76886226176 3.8604055871",
        "errors": "0.01828197386 0.051726610913",
        "squares": "0.0043173084083",
    },
}
# Klein, Economic Fluctuations in the United States, 1921-1941 (1950): the data of model I.
_KLEIN = {
    "consump": """
        41.9 45 49.2 50.6 52.6 55.1 56.2 57.3 57.8 55 50.9 45.6 46.5 48.7 51.3 57.7 58.7 57.5
        61.6 65 69.7
    """,
    "corpProf": """
        12.4 16.9 18.4 19.4 20.1 19.6 19.8 21.1 21.7 15.6 11.4 7 11.2 12.3 14 17.6 17.3 15.3 19
        21.1 23.5
    """,
    "corpProfLag": """
        12.7 12.4 16.9 18.4 19.4 20.1 19.6 19.8 21.1 21.7 15.6 11.4 7 11.2 12.3 14 17.6 17.3
        15.3 19 21.1
    """,
    "privWage": """
        25.5 29.3 34.1 33.9 35.4 37.4 37.9 39.2 41.3 37.9 34.5 29 28.5 30.6 33.2 36.8 41 38.2
        41.6 45 53.3
    """,
    "invest": """
        -0.2 1.9 5.2 3 5.1 5.6 4.2 3 5.1 1 -3.4 -6.2 -5.1 -3 -1.3 2.1 2 -1.9 1.3 3.3 4.9
    """,
    "capitalLag": """
        182.8 182.6 184.5 189.7 192.7 197.8 203.4 207.6 210.6 215.7 216.7 213.3 207.1 202 199
        197.7 199.8 201.8 199.9 201.2 204.5
    """,
    "gnp": """
        45.6 50.1 57.2 57.1 61 64 64.4 64.5 67 61.2 53.4 44.3 45.1 49.7 54.4 62.7 65 60.9 69.5
        75.7 88.4
    """,
    "gnpLag": """
        44.9 45.6 50.1 57.2 57.1 61 64 64.4 64.5 67 61.2 53.4 44.3 45.1 49.7 54.4 62.7 65 60.9
        69.5 75.7
    """,
    "govWage": """
        2.7 2.9 2.9 3.1 3.2 3.3 3.6 3.7 4 4.2 4.8 5.3 5.6 6 6.1 7.4 6.7 7.7 7.8 8 8.5
    """,
    "govExp": """
        3.9 3.2 2.8 3.5 3.3 3.3 4 4.2 4.1 5.2 5.9 4.9 3.7 4 4.4 2.9 4.3 5.3 6.6 7.4 13.8
    """,
    "taxes": """
        7.7 3.9 4.7 3.8 5.5 7 6.7 4.2 4 7.7 7.5 8.3 5.4 6.8 7.2 8.3 6.7 7.4 8.9 9.6 11.6
    """,
}
# Kmenta, Elements of Econometrics (1986): the example of supply and demand for food.
_KMENTA = {
    "consump": """
        98.485 99.187 102.163 101.504 104.24 103.243 103.993 99.9 100.35 102.82 95.435 92.424
        94.535 98.757 105.797 100.225 103.522 99.929 105.223 106.232
    """,
    "price": """
        100.323 104.264 103.435 104.506 98.001 99.456 101.066 104.763 96.446 91.228 93.085
        98.801 102.908 98.756 95.119 98.451 86.498 104.016 105.769 113.49
    """,
    "income": """
        87.4 97.6 96.7 98.2 99.8 100.5 103.2 107.8 96.6 88.9 75.1 76.9 84.6 90.6 103.1 105.1
        96.4 104.4 110.7 127.1
    """,
    "farmPrice": """
        98 99.1 99.1 98.1 110.8 108.2 105.6 109.8 108.7 100.6 81 68.6 70.9 81.4 102.3 105 110.5
        92.5 89.3 93
    """,
}


def _numbers(columns):
    return {name: np.array(text.split(), float) for name, text in columns.items()}


def certified(name):
    """A NIST problem: its data, two sets of starting values, and its certified results."""
    problem = _numbers(_NIST[name])
    shaped = {"starts": problem["starts"].reshape(2, -1), "squares": problem["squares"].item()}
    return SimpleNamespace(**problem | shaped)


def klein_data():
    data = pd.DataFrame(_numbers(_KLEIN))
    return data.assign(wages=data.privWage + data.govWage, trend=data.index - 10)


def kmenta_data():
    data = pd.DataFrame(_numbers(_KMENTA))
    return data.assign(trend=data.index + 1)
