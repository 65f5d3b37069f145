"""A built network of one row as a Touchstone file, which scikit-rf writes."""

import numpy as np

from zsheet.design.results.performance import sweep_ratios
from zsheet.network.analysis import Circuit
from zsheet.report.exports import Export
from zsheet.report.rows import export_hz
from zsheet.rf.parameters import GeneralTwoPort, to_parameters


def touchstone_file(export: Export) -> str:
    """Return the S parameters at the sweep's frequencies, between the row's own resistances."""
    import skrf

    build = export.build
    bench = build.batch.bench
    frequency_ratio = sweep_ratios(build)
    # A sweep that ends at the design frequency has that point many times.
    hertz, first_of_each = np.unique(frequency_ratio * export_hz(build), return_index=True)
    frequency_ratio = frequency_ratio[first_of_each]
    references_ohm = [bench.zg.real[0], bench.zl.real[0]]
    z1, z2 = (np.full(frequency_ratio.shape, each, dtype=complex) for each in references_ohm)
    chain = Circuit(build.physical, bench.design_hz, frequency_ratio).two_port()
    reciprocal = GeneralTwoPort(chain, chain.scale * np.ones_like(z1))
    # Axes: frequency, port, port.
    s = to_parameters("S", reciprocal, z1, z2)[..., 0].T.reshape(-1, 2, 2)
    exists = np.isfinite(s).all(axis=(1, 2))
    network = skrf.Network(
        f=hertz[exists],
        f_unit="Hz",
        s=s[exists],
        z0=np.tile(references_ohm, (exists.sum(), 1)),
        name=export.file_stem,
        comments=f" zsheet: {export.file_stem}, as built",
    )
    # Only version 2 of the format has a reference for each port.
    version = "1.0" if references_ohm[0] == references_ohm[1] else "2.0"
    return str(network.write_touchstone(return_string=True, skrf_comment=False, version=version))
