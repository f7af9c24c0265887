import { compiler } from '../../src/validation/compiler.ts';

compiler.heat = process.env.COMPILER === 'on' ? 0 : Infinity;
