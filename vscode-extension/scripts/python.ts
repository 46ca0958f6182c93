/** The Python that builds the wheel and serves the tests: 3.11 or later, with pip. */
export const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
