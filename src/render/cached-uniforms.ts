const PLAIN_UNIFORM = /^uniform (\w+) (\w+);$/gm;

/**
 * Makes a shader read each plain uniform once, at its start. SwiftShader otherwise loads it, with a bounds check,
 * at every use in every turn of a loop. A GPU's compiler undoes the copies.
 */
export function withCachedUniforms(source: string): string {
  const uniforms = [...source.matchAll(PLAIN_UNIFORM)].filter(([, type]) => !type.includes('sampler'));
  const body = uniforms.reduce((text, [declaration]) => text.replace(declaration, ''), source);
  return [
    ...uniforms.map(([declaration, type, name]) => `${declaration} ${type} ${name}Copy;`),
    `void copyUniforms() { ${uniforms.map(([, , name]) => `${name}Copy = ${name};`).join(' ')} }`,
    ...uniforms.map(([, , name]) => `#define ${name} ${name}Copy`),
    body.replace('void main() {', 'void main() {\n  copyUniforms();'),
  ].join('\n');
}
