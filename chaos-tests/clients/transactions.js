// Moves money with node-redis's defaults. ScriptLibrariesIT runs it and checks what it prints.
const { createClient, WatchError } = require("redis");

const [port, password, left, right] = process.argv.slice(2);

function connect() {
  return createClient({ url: `redis://127.0.0.1:${port}`, password }).connect();
}

async function move(client) {
  try {
    const balances = await client.multi().decrBy(left, 10).incrBy(right, 10).exec();
    console.log(balances.join(" "));
  } catch (error) {
    if (!(error instanceof WatchError)) throw error;
    console.log("stopped");
  }
}

async function main() {
  const [client, other] = await Promise.all([connect(), connect()]);
  await move(client);
  await client.watch([left, right]);
  await other.incr(right);
  await move(client);
  await client.watch([left, right]);
  await move(client);
  await Promise.all([client.close(), other.close()]);
}

main();
