/** Runs in the page, before it loads. The test then sets `window.frail` to make the computer weak or to break it. */
export function frailComputer() {
  const frail = {
    hasWebGl: true,
    /** WebGL2's minima, and no extension. */
    isWeak: false,
    /** The largest allocations that succeed. */
    atlasBytes: Infinity,
    sheetPixels: Infinity,
    refusesShaders: false,
    /** So many draws from now, the context is lost. */
    drawsToLoss: Infinity,
    resetsOnEveryDraw: false,
    isRestored: true,
    /** How many of the next questions to a worker end in its crash. */
    crashes: 0,
    losses: 0,
    /** What a weak GPU would have refused. */
    breaches: [],
    lose(gl = document.querySelector('.stage canvas').getContext('webgl2')) {
      const extension = getExtension.call(gl, 'WEBGL_lose_context');
      const restore = () => frail.isRestored && setTimeout(() => extension.restoreContext());
      gl.canvas.addEventListener('webglcontextlost', restore, { once: true });
      extension.loseContext();
      frail.losses++;
    },
  };
  window.frail = frail;

  const GL = WebGL2RenderingContext;
  const { getExtension } = GL.prototype;
  const intercept = (owner, name, replacement) => {
    const real = owner.prototype[name];
    owner.prototype[name] = function (...given) {
      return replacement(this, (...changed) => real.apply(this, changed.length ? changed : given), ...given);
    };
  };
  const check = (what, amount, most) =>
    frail.isWeak && amount > most && frail.breaches.push(`${what}: ${amount}`);
  const MINIMA = {
    [GL.MAX_3D_TEXTURE_SIZE]: 256,
    [GL.MAX_TEXTURE_SIZE]: 2048,
    [GL.MAX_RENDERBUFFER_SIZE]: 2048,
    [GL.IMPLEMENTATION_COLOR_READ_FORMAT]: GL.RGB_INTEGER,
  };
  const SAMPLERS = [
    GL.SAMPLER_2D,
    GL.SAMPLER_3D,
    GL.INT_SAMPLER_2D,
    GL.UNSIGNED_INT_SAMPLER_2D,
    GL.UNSIGNED_INT_SAMPLER_3D,
  ];
  let errors = [];

  intercept(HTMLCanvasElement, 'getContext', (_, real, type) =>
    frail.hasWebGl || type !== 'webgl2' ? real() : null,
  );
  intercept(GL, 'getExtension', (_, real) => (frail.isWeak ? null : real()));
  intercept(GL, 'getParameter', (_, real, name) => (frail.isWeak && MINIMA[name]) || real());
  intercept(GL, 'getError', (_, real) => errors.shift() ?? real());
  intercept(GL, 'texStorage3D', (_, real, ...[, , , x, y, z]) => {
    check('3D texture', Math.max(x, y, z), 256);
    // The specification leaves the order of errors open.
    if (4 * x * y * z > frail.atlasBytes) errors = [GL.INVALID_OPERATION, GL.OUT_OF_MEMORY];
    else real();
  });
  intercept(
    GL,
    'texStorage2D',
    (_, real, ...[, , , x, y]) => check('2D texture', Math.max(x, y), 2048) || real(),
  );
  intercept(GL, 'texImage2D', (_, real, ...[, , , x, y]) => {
    check('sheet', Math.max(x, y), 2048);
    if (!(x * y > frail.sheetPixels)) real();
  });
  intercept(GL, 'shaderSource', (_, real, shader, source) =>
    real(shader, frail.refusesShaders ? `${source}!` : source),
  );
  intercept(GL, 'linkProgram', (gl, real, program) => {
    real();
    if (!frail.isWeak) return;
    const length = gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS);
    const uniforms = Array.from({ length }, (_, n) => gl.getActiveUniform(program, n));
    check('samplers', uniforms.filter(({ type }) => SAMPLERS.includes(type)).length, 16);
    check(
      'uniform vectors',
      uniforms.reduce((sum, { size, type }) => sum + size * (type === GL.FLOAT_MAT3 ? 3 : 1), 0),
      224,
    );
  });
  intercept(GL, 'drawArrays', (gl, real) => {
    if (--frail.drawsToLoss === 0 || (frail.resetsOnEveryDraw && !gl.isContextLost())) frail.lose(gl);
    real();
  });
  intercept(Worker, 'postMessage', (worker, real, { type, path }) => {
    if (frail.crashes === 0 || type !== 'APPLY' || ['open', 'cancel'].includes(path[0])) return real();
    frail.crashes--;
    setTimeout(() => worker.dispatchEvent(new ErrorEvent('error')));
  });
}
