import numpy as np
import pandas as pd
import pytest
import skrf
from pytest import approx
from skrf import network as convert

import zsheet
from oracles import LIGHT, run_ngspice
from support import ask, complex_of, sample, says, sheet

PLACES = ("11", "12", "21", "22")
STEMS = {
    form: [stem + place for place in PLACES]
    for form, stem in {"S": "s", "Z": "z", "Y": "y", "T": "t", "T-forward": "tf"}.items()
}
STEMS["ABCD"] = [*"abcd"]


def matrices(rows, form):
    return np.array([complex_of(rows, stem) for stem in STEMS[form]]).T.reshape(-1, 2, 2)


def rows_of(form, parameters, **more):
    return pd.DataFrame(
        dict(zip((f"p{place}" for place in PLACES), parameters.reshape(-1, 4).T, strict=True))
    ).assign(form=form, **more)


def random_s(seed, size):
    random = np.random.default_rng(seed)
    return random.normal(0, 0.4, (size, 2, 2, 2)) @ [1, 1j], random.uniform(
        20, 120, (size, 2)
    ) + 1j * random.uniform(-40, 40, (size, 2))


@pytest.mark.parametrize("given", STEMS)
def test_every_form_to_every_other_agrees_with_scikit_rf(given):
    s, z0 = random_s(60, 50)
    forms = {
        "S": s,
        "Z": convert.s2z(s, z0),
        "Y": convert.s2y(s, z0),
        "ABCD": convert.s2a(s, z0),
        "T": convert.s2t(s),
    }
    # (b2, a2) from (a1, b1) is the inverse of T, with both pairs in the other order.
    forms["T-forward"] = np.linalg.inv(forms["T"])[:, ::-1, ::-1]
    rows = zsheet.run(rows_of(given, forms[given], Z0=z0[:, 0], Z02=z0[:, 1]))["twoport"]
    for form, expected in forms.items():
        np.testing.assert_allclose(matrices(rows, form), expected, rtol=1e-9)
    assert rows.loss_db.tolist() == approx(-20 * np.log10(np.abs(s[:, 1, 0])))
    assert rows.passive.tolist() == [np.linalg.norm(each, 2) <= 1 for each in s]
    assert not rows.reciprocal.any() and not rows.lossless.any()


def test_image_and_iterative_impedances_are_what_their_names_say():
    given = rows_of("S", random_s(61, 30)[0])
    rows = zsheet.run(given)["twoport"]
    z = matrices(rows, "Z")

    def seen(port, load):
        return z[:, port, port] - z[:, 0, 1] * z[:, 1, 0] / (z[:, 1 - port, 1 - port] + load)

    image1, image2, iterative1, iterative2 = (
        complex_of(rows, stem, "_ohm").to_numpy()
        for stem in ("zimage1", "zimage2", "ziter1", "ziter2")
    )
    np.testing.assert_allclose([seen(0, image2), seen(1, image1)], [image1, image2])
    np.testing.assert_allclose([seen(0, iterative1), seen(1, iterative2)], [iterative1, iterative2])
    np.testing.assert_allclose(
        [seen(0, 50), seen(1, 50)], [complex_of(rows, stem, "_ohm") for stem in ("zin", "zout")]
    )


def test_the_equivalent_t_and_pi_are_the_designers_pads():
    row = ask("twoport", form="S", p11=0, p12=10**-0.5, p21=10**-0.5, p22=0)
    assert (row.pi1_re_ohm, row.pi2_re_ohm, row.tee1_re_ohm, row.tee2_re_ohm) == approx(
        (96.2475, 71.1512, 25.9747, 35.1364), rel=1e-5
    )


def test_a_line_is_lossless_and_a_lone_series_element_has_no_z_matrix():
    line = ask("twoport", form="S", p11=0, p12="1∠-40°", p21="1∠-40°", p22=0)
    assert (line.lossless, line.passive, line.reciprocal) == (True, True, True)
    assert (line.zimage1_re_ohm, line.theta_deg) == approx((50, 40))
    lone = sample("twoport").loc["series resistor"]
    assert (
        np.isnan(lone.z11_re)
        and lone.y11_re == approx(0.04)
        and says(lone.row_message, "no-z-matrix")
    )
    plain = ask("twoport", form="ABCD", p11=1, p12=0, p21=0, p22=1, Z0="5+j50", Z02=50)
    assert (complex_of(plain, "s11"), plain.loss_db) == approx(
        (0.90045 + 0.09050j, 7.423), rel=1e-4
    )


def test_a_chain_cascades_in_order_and_breaks_at_a_bad_row():
    s, _ = random_s(62, 6)
    rows = rows_of("S", s, chain=[*"abaabb"]).astype({"p11": object})
    rows.loc[4, "p11"] = "?"
    found = zsheet.run(rows)["twoport"]
    first, second, third = (skrf.Network(f=[1], f_unit="Hz", s=s[[at]], z0=50) for at in (0, 2, 3))
    np.testing.assert_allclose(matrices(found, "S")[3], (first**second**third).s[0], rtol=1e-9)
    assert says(found.row_message[5], "chain-broken")


def typed(matrix):
    return "; ".join(" ".join(map(repr, line)) for line in np.asarray(matrix).tolist())


def lumped_crosstalk(ngspice, folder, henry, farad, ohm, metres, hertz, rg, rl, driven=0, victim=1):
    cells = 200
    rg, rl = (np.broadcast_to(each, len(henry)) for each in (rg, rl))
    count, step, deck = len(henry), metres / cells, ["ladder", "V1 emf 0 ac 1"]
    for i in range(count):
        deck += [f"Rg{i} {'emf' if i == driven else '0'} n{i}_0 {rg[i]}"]
        deck += [f"RL{i} n{i}_{cells} 0 {rl[i]}"]
        for k in range(cells + 1):
            share = step / (2 if k in (0, cells) else 1)
            deck += [f"C{i}_{k} n{i}_{k} 0 {farad[i].sum() * share}"]
            deck += [f"C{i}_{j}_{k} n{i}_{k} n{j}_{k} {-farad[i, j] * share}" for j in range(i)]
        for k in range(cells):
            deck += [
                f"L{i}_{k} n{i}_{k} m{i}_{k} {henry[i, i] * step}",
                f"R{i}_{k} m{i}_{k} n{i}_{k + 1} {ohm * step}",
            ]
            deck += [
                f"K{i}_{j}_{k} L{i}_{k} L{j}_{k} {henry[i, j] / np.sqrt(henry[i, i] * henry[j, j])}"
                for j in range(i)
            ]
    control = (
        f"ac lin 1 {hertz} {hertz}\nlet near=db(v(n{victim}_0)/v(n{driven}_0))\n"
        f"let far=db(v(n{victim}_{cells})/v(n{driven}_0))\nprint near far"
    )
    printed = run_ngspice(ngspice, "\n".join([*deck, ".control", control, ".endc", ".end"]), folder)
    return printed["near"], printed["far"]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("uniform", [False, True])
def test_crosstalk_agrees_with_a_fine_lumped_ladder(count, uniform, ngspice, tmp_path):
    farad = 1e-12 * np.array([[120, -20, -3], [-20, 105, -14], [-3, -14, 131]])[:count, :count]
    henry = np.linalg.inv(farad) * 4 / LIGHT**2 + (0 if uniform else 4e-8)
    ohm = 1e-3 if uniform else 12
    row = ask(
        "coupled",
        L_matrix=typed(henry),
        C_matrix=typed(farad),
        R_matrix=ohm,
        length=0.3,
        frequency=2e8,
        Rg=30,
        RL=120,
    )
    lumped = np.array(lumped_crosstalk(ngspice, tmp_path, henry, farad, ohm, 0.3, 2e8, 30, 120))
    # The ladder's own error, some parts in a million, shows in decibels only near a null.
    assert 10 ** (np.array([row.next_db, row.fext_db]) / 20) == approx(
        10 ** (lumped / 20), rel=2e-3, abs=1e-5
    )


def test_any_conductor_is_driven_between_unlike_ends(ngspice, tmp_path):
    farad = 1e-12 * np.array([[120, -20, -3], [-20, 105, -14], [-3, -14, 131]])
    henry = np.linalg.inv(farad) * 4 / LIGHT**2 + 4e-8
    line = {"L matrix": typed(henry), "C matrix": typed(farad), "R matrix": 12, "length": 0.3}
    ends = {"near ends": "10; 75; 33", "far ends": "1: open", "RL": 120, "driven": 3}
    row = ask("coupled", frequency=2e8, **line, **ends)
    found = np.array([[row.next1_db, row.fext1_db], [row.next2_db, row.fext2_db]])
    figures = (henry, farad, 12, 0.3, 2e8, [10, 75, 33], [1e12, 120, 120], 2)
    lumped = np.array([lumped_crosstalk(ngspice, tmp_path, *figures, victim) for victim in (0, 1)])
    assert found == approx(lumped, abs=0.02) and "next3_db" not in row
    assert [row.worst_next_conductor, row.worst_fext_conductor] == list(lumped.argmax(axis=0) + 1)
    beyond = ask("coupled", frequency=2e8, far_ends="4: 50", **line)
    assert says(beyond.row_message, "number-beyond-matrix", number=4, count=3)


def test_terminated_ports_agree_with_scikit_rf():
    random = np.random.default_rng(7)
    s = random.normal(0, 0.2, (5, 5, 2)) @ [1, 1j]
    text = "; ".join(" ".join(f"{each.real}{each.imag:+}j" for each in line) for line in s)
    row = ask("multiport", S_matrix=text, loads="2: 20+j30; 5: open", gammas="1: 0.4∠60°", driven=4)
    frequency = skrf.Frequency.from_f([1e9], unit="Hz")
    network = skrf.Network(frequency=frequency, s=s[np.newaxis], z0=50)
    for port, gamma in ((4, 1), (1, (-30 + 30j) / (70 + 30j)), (0, 0.4 * np.exp(1j * np.pi / 3))):
        load = skrf.Network(frequency=frequency, s=[[[gamma]]], z0=50)
        network = convert.connect(network, port, load, 0)
    found = [[complex_of(row, f"s{one}{other}") for other in (3, 4)] for one in (3, 4)]
    assert found == approx(network.s[0]) and not row.reciprocal
    assert row.port3_power_pct == approx(100 * abs(network.s[0, 0, 1]) ** 2)


def test_a_lossless_junction_loses_nothing_whatever_its_loads():
    hybrid = "0 -j/√2 -1/√2 0; -j/√2 0 0 -1/√2; -1/√2 0 0 -j/√2; 0 -1/√2 -j/√2 0"
    row = ask("multiport", S_matrix=hybrid, loads="2: 100; 3: 100")
    assert (row.dissipated_pct, row.port1_power_pct, row.lossless) == (0, 0, True)
    assert row.port4_power_pct == approx(100 / 9)
    assert says(ask("multiport", S_matrix=hybrid, gammas=0.5).row_message, "values-not-numbered")


def test_a_line_or_a_circuit_is_a_two_port():
    frequency = skrf.Frequency.from_f([1e8], unit="Hz")
    gamma = 0.3 / (20 / np.log(10)) + 2j * np.pi * 1e8 / (0.8 * LIGHT)
    media = skrf.media.DefinedGammaZ0(frequency, z0=75, gamma=gamma, z0_port=50)
    line = {"length": "2 m", "line Z0": 75, "VF": 0.8, "line loss": 0.3, "frequency": 1e8}
    rows = sheet(line | {"chain": "a"}, {"circuit": "shunt 20pF", "frequency": 1e8, "chain": "a"})
    found = matrices(zsheet.run(rows, "twoport")["twoport"], "S")
    assert found[0] == approx(media.line(2, "m").s[0])
    assert found[1] == approx((media.line(2, "m") ** media.shunt_capacitor(2e-11)).s[0])

    cable = ask("twoport", line_type="RG-59", length="7 m", frequency="50 MHz")
    pasted = ask("twoport", circuit="line 7m RG-59", frequency="50 MHz")
    assert cable.zimage1_re_ohm == approx(75) and cable.loss_db == approx(pasted.loss_db)
    assert ask("twoport", length="90°").s21_im == approx(-1)


def test_eight_conductors_in_a_uniform_dielectric_share_one_velocity():
    farad = 1e-12 * (100 * np.eye(8) - 15 * (np.eye(8, k=1) + np.eye(8, k=-1)))
    row = ask("coupled", L_matrix=typed(np.linalg.inv(farad) * 4 / LIGHT**2), C_matrix=typed(farad))
    assert [row[f"mode{number}_velocity_m_s"] for number in range(1, 9)] == approx([LIGHT / 2] * 8)
    assert row.zc13_re_ohm == approx(np.linalg.inv(farad)[0, 2] * 2 / LIGHT)


def test_a_pairs_even_and_odd_modes_are_those_of_the_half_circuits():
    pair = sheet(
        {"L matrix (nH/m)": "[[310, 55], [55, 310]]", "C matrix": "118 pF -9 pF; -9 pF 118 pF"}
    )
    row = zsheet.run(pair)["coupled"].iloc[0]
    even, odd = (
        ask("line", L_per_m=henry, C_per_m=farad, RL=50)
        for henry, farad in ((365e-9, 109e-12), (255e-9, 127e-12))
    )
    assert (row.z_even_ohm, row.z_odd_ohm, row.mode1_velocity_m_s) == approx(
        (even.z0_re_ohm, odd.z0_re_ohm, even.velocity_factor * LIGHT)
    )


def test_a_chain_is_one_however_its_name_is_typed_and_a_lone_name_is_pointed_out():
    half = {"form": "S", "p11": 0, "p12": 0.5, "p21": 0.5, "p22": 0}
    names = ("Línea 1", "LI\u0301NEA  1.", "Linea 2")
    rows = zsheet.run(sheet(*(half | {"chain": name} for name in names)), "twoport")["twoport"]
    assert rows.s21_re.tolist() == pytest.approx([0.5, 0.25, 0.5])
    assert rows.row_status.tolist() == ["ok", "ok", "warning"]


def test_phases_do_not_depend_on_the_form_that_was_typed():
    first, middle, last = 1j * np.random.default_rng(7).uniform(-150, 150, (3, 200))
    typed = pd.DataFrame(
        {"form": "Z", "p11": first + middle, "p12": middle, "p21": middle, "p22": last + middle}
    )
    from_z = zsheet.run(typed)["twoport"]
    for form, stems in (("S", ("s11", "s12", "s21", "s22")), ("ABCD", "abcd")):
        parameters = {
            place: complex_of(from_z, stem)
            for place, stem in zip(typed.columns[1:], stems, strict=True)
        }
        again = zsheet.run(typed.assign(form=form, **parameters))["twoport"]
        for name in ("theta_deg", "iterative_deg"):
            assert again[name].tolist() == approx(from_z[name].tolist(), abs=1e-5)


def test_a_chain_says_what_it_cannot_use():
    pad, opens = (
        {"form": "S", "p11": own, "p12": across, "p21": across, "p22": own}
        for own, across in ((0, 0.5), (1, 0))
    )
    chains = {
        "a": (pad | {"RL": 75}, pad),
        "b": (pad | {"Rg": 75}, pad | {"RL": 75}),
        "c": (opens, opens),
    }
    rows = zsheet.run(
        sheet(*(row | {"chain": name} for name, rows in chains.items() for row in rows))
    )["twoport"]
    assert rows.row_status[1::2].tolist() == ["warning", "ok", "error"]
    assert says(rows.row_message[1], "load-inside-chain")


def test_a_circuit_and_its_frequency_alone_are_a_twoport_sheet(tmp_path):
    (tmp_path / "in.csv").write_text("circuit,frequency\nseries 100R > shunt 1pF,1 MHz\n")
    row = zsheet.run(tmp_path / "in.csv", kind="twoport")["twoport"].iloc[0]
    assert row.loss_db == pytest.approx(6.0206, abs=1e-3)
