// The table in a process of its own, which the load test can kill, and whose heap is not the handlers'.
import { startTable } from '../../scripts/local/table.ts';

const [folder = '', port] = process.argv.slice(2);
process.on('disconnect', () => process.exit());
process.send?.((await startTable(folder, Number(port))).port);
