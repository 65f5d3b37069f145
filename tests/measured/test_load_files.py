import numpy as np
import pytest
import skrf
from pytest import approx

from support import says
from zsheet.core.wording import render
from zsheet.errors import UnreadableCellError
from zsheet.measured.files import read_load_file
from zsheet.messages.message import Voice

# At 7.1 MHz. On 50 Ω its reflection is -j0.5, and its admittance is 0.012 + j0.016 S.
LOAD = 30 - 40j
POINT = "7.1 0 -0.5\n"
TWO_PORT = "7.1 0 -0.5 0.1 0 0.2 0 0.3 0\n"
OPTIONS = "# MHz S RI R 50\n"
V2 = "[Version] 2.0\n"


@pytest.fixture
def read(tmp_path):
    def read(text, suffix=".s1p", encoding="utf-8"):
        (path := tmp_path / f"load{suffix}").write_bytes(text.encode(encoding))
        return read_load_file(path)

    return read


def impedance(found, hertz=7.1e6):
    return found.load.impedance_at(np.array([hertz]))[0]


def is_message(message, code, arguments):
    return message.code == code and says(render(message, Voice()), code, **arguments)


def pair(value):
    return f"{value.real:.15g} {value.imag:.15g}"


def on_port(port_ohm):
    """The point, as a travelling wave's reflection on a port's impedance."""
    return f"7.1 {pair((LOAD - port_ohm) / (LOAD + port_ohm))}\n"


@pytest.mark.parametrize(
    "text",
    [
        "#\n0.0071 0.5 -90\n",
        "#MHz\n7.1 .5 270.\n",
        "# r 50 db khz\n7100 -6.020599913 -90\n",
        "# RI R50 Hz S\n+7.1E+006 0 -5e-1\n",
        "# MHz S RI R 50 ohm ! a remark\r" + POINT + "\x1a",
        "# MHz S RI R (50+0j)\n" + POINT + OPTIONS + "# a remark\n",
        "# MHz S RI R 50,0\n7,1\t0,0\t-0,5\n",
        OPTIONS + "7,1;0;-0,5\n",
        OPTIONS + "7.1,0,-0.5\n",
        OPTIONS + "7.1, 0, −0.5\n",
        OPTIONS + "7.2 0 0\n" + POINT + "7.1 0 0\n",
        "# MHz S DB\n7 -inf 0\n7.1 -6.020599913 -90\n",
        "# MHz Z RI\n! Freq(MHz) R X\n7.1 0.6 -0.8\n",
        "# MHz Y RI R 100\n7.1 1.2 1.6\n",
        V2 + "# MHz Z RI R 75\n[Number of Ports] 1\n[Network Data]\n7.1 30 -40\n[End]\nmore",
        V2 + "# MHz Y RI\n[number_of_ports] 1\n[Reference] 20\n[Network Data]\n7.1\n0.012 0.016\n",
        V2 + OPTIONS + "[Number of Ports] 1\n[Reference]\n 75 ! Port[1]\n" + on_port(75),
        V2
        + OPTIONS
        + "[Begin Information]\n[Maker] x\n# GHz\n1 2 3\n[End Information]\n[Network Data]\n"
        + POINT,
        "# MHz S RI\n" + on_port(100) + "! Gamma ! 0 1\n! Port Impedance100 0\n",
        "# MHz S RI R\n" + on_port(80 - 30j) + "! Port Impedance 80 -30\n",
        "!Data is not renormalized\n" + OPTIONS + on_port(100) + "! Port Impedance 100 0\n",
        "! Data is renormalized\n" + OPTIONS + POINT + "! Port Impedance 100 0\n",
        OPTIONS + POINT + "! Port Impedance 50 0\n",
    ],
)
def test_every_way_to_write_one_port_gives_the_load(text, read):
    found = read(text)
    assert impedance(found) == approx(LOAD) and not found.warnings


@pytest.mark.parametrize(
    "text",
    [
        OPTIONS + TWO_PORT + "7.1 1 0.5 20 0.4\n8 1 0.5 20 0.4\n",
        OPTIONS + "7 0 0 0 0\n0 0 0 0\n7.1 0 -0.5 0 0\n0 0 0 0\n",
        "# MHz S RI R 50 75\n" + TWO_PORT,
        V2
        + "# MHz S RI R 1\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n"
        + "[Number of Frequencies] 1\n[Number of Noise Frequencies] 1\n[Reference] 50\n75\n"
        + f"[Network Data]\n{TWO_PORT}[Noise Data]\n9 1 0.5 20 19\n[End]\n",
        V2 + OPTIONS + "[Number of Ports] 2\n[Matrix Format] Upper\n7.1 0 -0.5 0.1 0\n0.3 0\n",
        "# MHz S RI\n" + on_port(90)[:-1] + " 0 0 0 0 0 0\n! Port Impedance 90 0 0 0\n! 0 0 20 0\n",
    ],
)
def test_a_two_port_gives_its_s11_and_says_so(text, read):
    found = read(text, ".S2P")
    assert impedance(found) == approx(LOAD) and not found.warnings
    assert found.notes[-1].code == "load-is-s11"


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("parameter", "ZYHG")
def test_other_parameters_give_the_impedance_with_port_2_terminated(parameter, version, read):
    z = np.array([[40 - 10j, 5 + 2j], [70 - 20j, 90 + 30j]])
    references_ohm = (75, 75) if version == 1 else (75, 20)
    expected = z[0, 0] - z[0, 1] * z[1, 0] / (z[1, 1] + references_ohm[1])
    if version == 1:
        z = z / 75
    h = np.array([[np.linalg.det(z), z[0, 1]], [-z[1, 0], 1]]) / z[1, 1]
    matrix = {"Z": z, "Y": np.linalg.inv(z), "H": h, "G": np.linalg.inv(h)}[parameter]
    head = f"# MHz {parameter} RI R 75\n"
    if version == 2:
        head = f"{V2}{head}[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Reference] 75 20\n"
    found = read(f"{head}7.1 {' '.join(map(pair, matrix.T.ravel()))}\n", ".s2p")
    assert impedance(found) == approx(expected)


def test_the_specifications_example_is_the_same_in_both_versions(read):
    first = read("# MHz Z MA R 75\n100 0.99 -4\n")
    second = read(V2 + "# MHz Z MA\n[Number of Ports] 1\n[Reference] 20.0\n100 74.25 -4\n", ".ts")
    assert [impedance(first, 1e8), impedance(second, 1e8)] == approx([74.069 - 5.179j] * 2, 1e-5)


@pytest.mark.parametrize("waves", ["traveling", "pseudo", "power"])
def test_complex_port_impedances_that_scikit_rf_writes_are_undone(waves, read):
    loads = np.array([25 - 45j, LOAD, 35 + 35j])
    network = skrf.Network(f=[7e6, 7.1e6, 7.2e6], f_unit="Hz", z=loads.reshape(-1, 1, 1), z0=50)
    network.renormalize(np.array([[80 - 30j], [90 + 20j], [20 + 5j]]), s_def=waves)
    found = read(network.write_touchstone("load", return_string=True, write_z0=True))
    assert found.load.impedance_at(network.f) == approx(loads)


def test_a_reflection_of_1_is_an_open_on_any_port(read):
    found = read("# MHz S RI\n7.1 1 0\n! Port Impedance 80 -30\n")
    assert found.load.reflection == approx([1])


@pytest.mark.parametrize(
    "text",
    [
        "#Frequency(MHz);R;X\r\n7.100000,30.00,-40.00\r\n",
        '/"Freq(MHz)" "Rs" "Xs"/\n7.1 30 -40\n',
        '"Freq(MHz)","Rs","Xs"\n"7,1","30","-40"\n',
        "Frequency(Hz);Returnloss(dB);Rp;Xp;Xs;Rs;|Z|;|X|;SWR\n7100000;-6,02;83;-62;-40,0;30;;;\n",
        "Dipole, 40 m\n\nf / kHz   R (Ω)   X (Ω)\n7100   30   -40\n# the end\n",
        "time\tnote\tfreq_mhz\tr_ohm\tx_ohm\n1 May, 10:00\t\t7,1\t30\t-40\n",
        "Frecuencia;Resistencia;Reactancia\nMHz;kΩ;kΩ\n7,1;0,03;-0,04\n",
        '"Freq [GHz]","re(Z(1,1)) [ohm]","im(Z(1,1)) []"\n0.0071,30,-40\n',
        "# MHz R X\n7.1 30 -40\n",
        "! Freq MHz Rs Xs\n7.1 30 -40\n",
        "f (MHz), R, X,\n7.1, 30, -40,\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_every_way_to_write_a_table_gives_the_load(text, encoding, read):
    found = read(text, ".csv", encoding)
    assert impedance(found) == approx(LOAD) and not found.warnings


@pytest.mark.parametrize(
    "text",
    ["MHz,R,X\n7.1,30,+40\n", "MHz,R,X\n7,30,-1\n7.1,30,40\n", "#Frequency(MHz);R;X\n7.1,30,40\n"],
)
def test_a_positive_x_is_inductive_where_the_table_is_known_to_have_signs(text, read):
    found = read(text, ".csv")
    assert impedance(found) == approx(30 + 40j) and not found.warnings


@pytest.mark.parametrize(
    ("text", "code", "arguments"),
    [
        ("0.0071 0.5 -90\n", "touchstone-no-option-line", {}),
        (
            OPTIONS + POINT + "# MHz S MA R 50\n8 0.5 0\n",
            "touchstone-second-option-line",
            {"line": 3},
        ),
        (
            V2 + OPTIONS + "[Number of Frequencies] 2\n" + POINT,
            "touchstone-point-count",
            {"count": 1, "stated": 2},
        ),
        (OPTIONS + "! freq[Hz] re:S21 im:S21\n" + POINT, "touchstone-names-transmission", {}),
        (
            OPTIONS + POINT + "! Port Impedance 100 0\n",
            "touchstone-port-impedances-ignored",
            {"ohm": 50},
        ),
        ("!Data is not renormalized\n# MHz S RI\n" + POINT, "touchstone-no-port-impedance", {}),
    ],
)
def test_a_doubtful_file_is_read_by_the_specification_with_a_warning(text, code, arguments, read):
    found = read(text)
    assert impedance(found) == approx(LOAD)
    (warning,) = found.warnings
    assert warning.severity == "warning" and is_message(warning, code, arguments)


@pytest.mark.parametrize(
    ("text", "code", "arguments"),
    [
        ("# MHz S RI 75\n" + POINT, "touchstone-number-without-r", {"line": 1}),
        ("# MHz S RI R\n" + POINT, "touchstone-r-without-number", {}),
        ("# MHz S RI R 0\n" + POINT, "touchstone-bad-reference", {}),
        ("# MHz S RI R 50+5j\n" + POINT, "touchstone-bad-reference", {}),
        ("# MHz S RI R 50 75\n" + POINT, "touchstone-reference-count", {"count": 2, "ports": 1}),
        ("# MHz GHz S RI\n" + POINT, "touchstone-options-conflict", {"words": ["MHZ", "GHZ"]}),
        ("# MHz S IR\n" + POINT, "touchstone-bad-option-line", {}),
        ("# MHz H RI\n" + POINT, "touchstone-needs-two-ports", {}),
        ("# MHz S\n7.1 -6 -90\n", "touchstone-negative-magnitude", {}),
        (OPTIONS, "measured-file-empty", {}),
        (OPTIONS + "7 0\n" + POINT, "touchstone-point-width", {"line": 2, "count": 2}),
        (OPTIONS + POINT + "7.2 0", "touchstone-point-width", {"line": 3, "count": 2}),
        (OPTIONS + "7,1,0,0,-0,5\n", "touchstone-point-width", {"line": 2, "count": 6}),
        (OPTIONS + "7.1 nan 0\n", "measured-line-not-numbers", {"line": 2}),
        (OPTIONS + "7.1 1e999 0\n", "measured-point-invalid", {"point": 1}),
        ("# kHz S RI\n7,100 0 -0.5\n", "measured-mixed-decimal-marks", {}),
        (OPTIONS + "7.1 0 0 0 0 0 0 0 -0.5\n", "load-only-s22", {}),
        (OPTIONS + TWO_PORT + "7 0 0 0 0\n" + TWO_PORT, "touchstone-data-after-noise", {}),
        (
            "[Version] 3.0\n" + OPTIONS + POINT,
            "touchstone-keyword-value",
            {"allowed": ["2.0", "2.1"]},
        ),
        (V2 + OPTIONS + "[Number of Ports] 4\n", "touchstone-too-many-ports", {"ports": 4}),
        (V2 + OPTIONS + "[Mixed-Mode Order] D1,2 C1,2\n", "touchstone-mixed-mode", {}),
        (V2 + OPTIONS + "[Begin Information]\n" + POINT, "touchstone-unclosed-block", {}),
        (V2 + OPTIONS + "[Reference]\n" + POINT, "touchstone-reference-per-port", {}),
        (V2 + OPTIONS + "[Referense] 75\n" + POINT, "touchstone-unknown-keyword", {"line": 3}),
        ("# MHz Z RI\n[Number of Ports] 1\n7.1 30 -40\n", "touchstone-no-version", {}),
        (
            "# MHz Z RI\n7.1 30 -40\n! Port Impedance 100 0\n",
            "touchstone-scale-unknown",
            {"parameter": "Z"},
        ),
        (
            "# MHz S RI\n" + (POINT + "! Port Impedance 9 0\n") * 2 + POINT,
            "touchstone-port-impedance-count",
            {"points": 3, "count": 2},
        ),
        ("# MHz S RI\n" + POINT + "! Port Impedance 0 0\n", "touchstone-bad-port-impedance", {}),
        (
            "! Renormalized\n# MHz S RI\n" + POINT + "! Port Impedance 9 0\n",
            "touchstone-reference-unstated",
            {},
        ),
        ("! PortZ Port1:75+j0\n" + OPTIONS + POINT, "touchstone-port-differs", {}),
        ("Frequency,R,X\n7.1,30,-40\n", "load-table-no-unit", {}),
        ("f (ohm),R,X\n7.1,30,-40\n", "load-table-wrong-unit", {}),
        ("MHz,R,|X|\n7,25,35\n7.1,30,40\n", "load-table-magnitude-only", {}),
        ("MHz,R,X\n7,25,45\n7.1,30,40\n", "load-table-unsigned", {}),
        ("MHz,R,X\n7,45,10\n7.1,50,2\n7.2,55,20\n", "load-table-unsigned", {}),
        ("MHz,R,X\n7,2500,300\n7.1,2000,900\n", "load-table-unsigned", {}),
        ("MHz,R,X\n7,1,30,-40\n", "load-table-row-width", {"line": 2, "count": 4}),
        ("MHz SWR R X Z\n7.1 30 -40 50\n", "load-table-row-width", {"line": 2, "count": 4}),
        ("MHz\t\tR\tX\tZ\n7.1\t30\t-40\t50\n", "load-table-row-width", {"line": 2, "count": 4}),
        ("MHz,R,X,R,X\n7.1,30,-40,1,1\n", "load-table-repeated-column", {}),
        ("MHz,R,X\n", "measured-file-empty", {}),
    ],
)
def test_a_file_that_cannot_be_known_is_refused_with_a_remedy(text, code, arguments, read):
    with pytest.raises(UnreadableCellError) as fault:
        read(text)
    assert fault.value.message.severity == "error"
    assert is_message(fault.value.message, code, arguments)


@pytest.mark.parametrize("text", ["", "7.1,30,-40\n", "MHz,Rp,Xp\n7.1,83,-62\n", "MHz,SWR\n7,3\n"])
def test_other_text_is_no_load(text, read):
    with pytest.raises(UnreadableCellError) as fault:
        read(text, ".csv")
    assert fault.value.message.code == "not-a-load-file"


def test_real_two_ports_give_their_first_column(shared):
    paths = sorted((shared / "real" / "s2p").glob("*/*.[sS]2[pP]"))
    assert paths
    for path in paths:
        network = skrf.Network(path)
        found = read_load_file(path)
        assert np.allclose(found.load.reflection_at(network.f), network.s[:, 0, 0]), path.name
        assert not found.warnings, path.name
